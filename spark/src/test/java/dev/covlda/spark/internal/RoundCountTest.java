package dev.covlda.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.Model;
import dev.covlda.spark.SparkFit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Spark jobs of an iteration, as Spark's own scheduler counts them. */
class RoundCountTest {
  private static SparkSession session;
  @TempDir Path out;

  @BeforeAll
  static void start() {
    session = Fixture.start(1, "JavaSerializer");
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  private static Dataset<Row> counts(int units) {
    return session
        .range(2L * units)
        .selectExpr("id div 2 as unit", "pmod(hash(id), 9) as category", "1 + id % 7 as count");
  }

  /** Returns the jobs of each iteration that keeps a draw. */
  private List<Integer> jobs(CovariateLda.Builder model, Dataset<Row> counts, Dataset<Row> rows) {
    List<Integer> soFar = new ArrayList<>();
    model.chains(1).starts(1).warmup(4).seed(1);
    model.onProgress(
        progress -> {
          if (progress.phase().equals("sampling")) {
            soFar.add(session.sparkContext().dagScheduler().numTotalJobs());
          }
        });
    SparkFit.of(model.build(), counts).covariates(rows).partitions(2).run(out);
    return IntStream.range(1, soFar.size())
        .mapToObj(at -> soFar.get(at) - soFar.get(at - 1))
        .toList();
  }

  private static Dataset<Row> covariates(int units) {
    return session.range(units).selectExpr("id as unit", "id % 3 as depth");
  }

  /** The draws are enough to cut the history of broadcasts, and each stores its abundances. */
  @Test
  void aLargeTableTakesFourRoundsInEveryIteration() {
    CovariateLda.Builder model = CovariateLda.builder().clusters(80).draws(52);

    List<Integer> jobs = jobs(model, counts(4000), covariates(4000));

    assertThat(jobs).hasSizeGreaterThan(50).containsOnly(4);
  }

  /** After the sweep, each of two regressions has a proposal and three slices. */
  @Test
  void theRobustModelTakesNine() {
    CovariateLda.Builder model = CovariateLda.builder().model(Model.ROBUST).clusters(3).draws(5);

    assertThat(jobs(model, counts(200), covariates(200))).hasSizeGreaterThan(3).containsOnly(9);
  }
}
