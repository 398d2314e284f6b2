package dev.covlda.spark.internal.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.PriorScale;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.spark.internal.cluster.Bytes;
import dev.covlda.spark.internal.cluster.Rounds.Share;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two executors' caches, with tasks sent to the wrong one as Spark may send them. */
class StrayTaskTest {
  private static final int PARTITIONS = 4;
  private static final Share OF_A = new Share(0, 3, "a", 0, 3);
  private static final Share OF_B = new Share(3, 4, "b", 3, 4);
  private static final Design DESIGN = Design.interceptOnly(3);
  private static final ChainSpec SPEC =
      new ChainSpec(
          new Settings(Map.of()),
          ChainSpec.Mixing.REGRESSION,
          2,
          2,
          DESIGN.terms(),
          0,
          Kernels.SCALAR);

  @TempDir static Path folder;
  private static JavaSparkContext spark;
  private static Site site;

  private final Map<String, PartitionCache> caches =
      Map.of("a", new PartitionCache(), "b", new PartitionCache());
  private final List<History.Entry> sweeps = new ArrayList<>();

  @BeforeAll
  static void layOut() {
    spark =
        new JavaSparkContext(
            "local",
            "strays",
            new SparkConf().set("spark.ui.enabled", "false").set("spark.driver.host", "127.0.0.1"));
    SharedFolder table = SharedFolder.at(spark, folder.toString());
    Counts counts = Counts.of(new int[][] {{90, 10}, {5, 70}, {40, 40}});
    Shard shard = new Shard(counts, DESIGN, Scaling.of(DESIGN, PriorScale.SCALED), false);
    for (int partition = 0; partition < PARTITIONS; partition++) {
      new Layout(shard, new int[0]).save(table, partition);
    }
    site = new Site("fit", table, table, PARTITIONS, Kernels.SCALAR.description());
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @BeforeEach
  void beginAtHome() {
    Round first = sweep();
    assertThat(run(first, OF_A, "a").built).isEqualTo(3);
    assertThat(run(first, OF_B, "b").built).isEqualTo(1);
  }

  private Round sweep() {
    Parameters parameters = new Parameters(SPEC);
    parameters.setComposition(new float[] {0.7f, 0.3f, 0.2f, 0.8f});
    sweeps.add(
        new History.Entry(
            new SweepRequest(sweeps.size(), sweeps.isEmpty(), Stage.ADAPT),
            spark.broadcast(Bytes.of(parameters))));
    return new Round(
        sweeps.size(),
        new History("chain", SPEC, null, 0, List.copyOf(sweeps)),
        (resident, reply) ->
            reply.pieces.put(resident.partition, resident.units().abundanceByUnit()));
  }

  private Reply run(Round round, Share share, String executor) {
    return round.serve(site, share, executor, caches.get(executor));
  }

  @Test
  void aStrayTaskCostsItsOwnPartitionAndGivesTheSameAnswer() {
    Round round = sweep();

    Reply stray = run(round, OF_B, "a");

    assertThat(run(round, OF_A, "a").built).isZero();
    assertThat(stray.built).isOne();
    assertThat(stray.strays).isOne();
    assertThat((int[]) stray.pieces.get(3)).isEqualTo(run(round, OF_B, "b").pieces.get(3));
    assertThat(caches.get("a").pinned()).isEqualTo(3);
  }

  @Test
  void anExecutorThatWasPassedOverCatchesUpFromWhatItHolds() {
    run(sweep(), OF_B, "a");
    Round round = sweep();

    Reply again = run(round, OF_B, "a");
    Reply home = run(round, OF_B, "b");

    assertThat(home.built).isZero();
    assertThat((int[]) home.pieces.get(3)).isEqualTo(again.pieces.get(3));
  }

  @Test
  void anAttemptThatOutlivesItsRoundWindsNothingBack() {
    Round late = sweep();
    run(sweep(), OF_A, "a");

    assertThatThrownBy(() -> run(late, OF_A, "a")).isInstanceOf(TaskKilledException.class);

    assertThat(run(sweep(), OF_A, "a").built).isZero();
  }

  @Test
  void aNewDealFreesThePartitionsThatWentElsewhere() {
    assertThat(run(sweep(), new Share(0, 2, "a", 0, 2), "a").built).isZero();

    assertThat(caches.get("a").pinned()).isEqualTo(2);
  }
}
