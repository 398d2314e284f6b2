package dev.covlda.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.CovariateLda;
import dev.covlda.Estimate;
import dev.covlda.Model;
import dev.covlda.Progress;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.summary.NamedParameter;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import dev.covlda.spark.SparkFit;
import dev.covlda.spark.internal.chain.Executors;
import dev.covlda.spark.internal.cluster.Tuning;
import dev.covlda.spark.internal.input.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The chain is exact, and its draws depend on the data, the seed and the partitions alone. */
class ChainTest {
  private static final int PARTITIONS = 3;

  /** Long enough to cut the history of broadcasts. */
  private static final int DRAWS = 52;

  @TempDir static Path work;
  private static Path counts;
  private static Path unbroken;
  private SparkSession session;

  @BeforeAll
  static void fitOnce() throws IOException {
    counts = Files.write(work.resolve("counts.csv"), Fixture.longLines());
    unbroken = work.resolve("unbroken");
    try (SparkSession first = Fixture.start(2, "JavaSerializer")) {
      fit(first, counts, unbroken, DRAWS, new Request(), progress -> {}, () -> false);
    }
  }

  @AfterEach
  void stop() {
    session.stop();
  }

  private static void fit(
      SparkSession session,
      Path table,
      Path out,
      int draws,
      Request request,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    fit(session, Model.PAPER, table, out, draws, request, listener, stop);
  }

  private static void fit(
      SparkSession session,
      Model kind,
      Path table,
      Path out,
      int draws,
      Request request,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    request.partitions = PARTITIONS;
    request.input.formula = Fixture.FORMULA;
    CovariateLda model =
        CovariateLda.builder()
            .model(kind)
            .clusters(4)
            .chains(1)
            .starts(1)
            .warmup(8)
            .draws(draws)
            .seed(1)
            .build();
    try (SparkRun run = new SparkRun(out, request, note -> {}, warning -> {})) {
      run.read(
          Source.open(session, table.toString()),
          Source.open(session, Fixture.COVARIATES.toString()),
          ConfiguredLda.settingsOf(model));
      run.publish(run.sample(new RunControl(1, null, Duration.ofHours(1), listener, stop)), null);
    }
  }

  private static void assertSameAsUnbroken(Path out) throws IOException {
    assertSame(out, unbroken);
  }

  private static void assertSame(Path out, Path other) throws IOException {
    assertThat(Fixture.draws(out)).isDeepEqualTo(Fixture.draws(other));
    for (String table : List.of("proportions", "abundance")) {
      assertThat(Fixture.parts(out.resolve(table)))
          .hasSize(300)
          .isEqualTo(Fixture.parts(other.resolve(table)));
    }
  }

  @Test
  void coresRowOrderSerializerAndLostPartitionsChangeNoDraw() throws IOException {
    session = Fixture.start(1, "KryoSerializer");
    List<String> lines = Fixture.longLines();
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    Path shuffled = Files.write(work.resolve("shuffled.csv"), lines);
    AtomicInteger losses = new AtomicInteger();
    Consumer<Progress> lose =
        progress -> {
          if (progress.done() % 7 == 0 && Executors.lose((int) (progress.done() % PARTITIONS))) {
            losses.incrementAndGet();
          }
        };

    fit(session, shuffled, work.resolve("lossy"), DRAWS, new Request(), lose, () -> false);

    assertThat(losses).hasValueGreaterThan(5);
    assertSameAsUnbroken(work.resolve("lossy"));
    assertThat(Executors.partitionsHeld()).isZero();
  }

  @Test
  void aStoppedResumedAndExtendedRunEndsAsAnUnbrokenOne() throws IOException {
    session = Fixture.start(3, "JavaSerializer");
    Path out = work.resolve("resumed");
    Request request = new Request();
    request.resume = true;
    request.shared = work.resolve("resumed").toUri().toString();
    AtomicInteger polls = new AtomicInteger();
    assertThatThrownBy(
            () ->
                fit(
                    session,
                    counts,
                    out,
                    20,
                    request,
                    progress -> {},
                    () -> polls.incrementAndGet() > 15))
        .isInstanceOf(CancellationException.class);
    try (StoredFit partial = FitFile.open(out)) {
      assertThat(partial.result().facts().partial()).isTrue();
    }

    // Results go through a tree.
    request.tuning = new Tuning(0);
    fit(session, counts, out, 20, request, progress -> {}, () -> false);
    request.tuning = Tuning.USUAL;
    fit(session, counts, out, DRAWS, request, progress -> {}, () -> false);

    assertSameAsUnbroken(out);
    List<String> lines = Fixture.longLines();
    lines.add(lines.get(1));
    Path changed = Files.write(work.resolve("changed.csv"), lines);
    assertThatThrownBy(
            () -> fit(session, changed, out, DRAWS, request, progress -> {}, () -> false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the data differ in their counts");
    damageStates(out);
    assertThatThrownBy(
            () -> fit(session, counts, out, DRAWS + 1, request, progress -> {}, () -> false))
        .hasMessageContaining("it is damaged");
  }

  @Test
  void theRobustModelSurvivesAStopAndLostPartitionsWithTheSameDraws() throws IOException {
    session = Fixture.start(2, "KryoSerializer");
    Path whole = work.resolve("robust-whole");
    fit(session, Model.ROBUST, counts, whole, 14, new Request(), progress -> {}, () -> false);
    Path out = work.resolve("robust-broken");
    Request request = new Request();
    request.resume = true;
    AtomicInteger polls = new AtomicInteger();
    BooleanSupplier stop = () -> polls.incrementAndGet() > 12;
    assertThatThrownBy(
            () -> fit(session, Model.ROBUST, counts, out, 14, request, progress -> {}, stop))
        .isInstanceOf(CancellationException.class);
    AtomicInteger losses = new AtomicInteger();
    Consumer<Progress> lose =
        progress -> {
          if (progress.done() % 3 == 0 && Executors.lose(1)) {
            losses.incrementAndGet();
          }
        };

    fit(session, Model.ROBUST, counts, out, 14, request, lose, () -> false);

    assertThat(losses).hasPositiveValue();
    assertSame(out, whole);
    assertThat(out.resolve("variance_components.csv"))
        .hasSameTextualContentAs(whole.resolve("variance_components.csv"));
  }

  private static void damageStates(Path out) throws IOException {
    try (Stream<Path> files = Files.walk(out.resolve("covlda-work/states"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2] ^= 1;
        Files.write(file, bytes);
      }
    }
  }

  /**
   * 21 means, and 10 more in the robust model, each within 5 standard errors. With the errors
   * themselves estimated from few effective draws, about 1 seed in 200 should fail.
   */
  @ParameterizedTest
  @EnumSource(Model.class)
  void dataFramesGiveTheLocalEnginesPosterior(Model kind) {
    session = Fixture.start(1, "JavaSerializer");
    CovariateLda.Builder model =
        CovariateLda.builder().model(kind).clusters(4).chains(1).starts(1).seed(2);
    Path out = work.resolve("frames-" + kind);
    SparkFit.of(
            model.warmup(200).draws(500).build(),
            session
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(counts.toString()))
        .covariates(
            session
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(Fixture.COVARIATES.toString()))
        .formula(Fixture.FORMULA)
        .partitions(PARTITIONS)
        .run(out);
    Dataset data = Fixture.forest();
    FitResult local =
        Fit.inMemory(
            data.counts(),
            data.design(),
            ConfiguredLda.settingsOf(model.starts(4).warmup(1000).draws(4000).build()),
            new RunControl(1, null, Duration.ofHours(1), progress -> {}, () -> false));

    try (StoredFit stored = FitFile.open(out)) {
      FitResult spread = stored.result();
      assertThat(spread.counts().categoryNames()).isEqualTo(data.counts().categoryNames());
      int[] match =
          Assignment.matchCompositions(local.means().composition(), spread.means().composition());
      DrawLayout layout = local.draws().layout();
      for (int cluster = 0; cluster < 4; cluster++) {
        for (int term = 0; term < layout.terms(); term++) {
          assertAgree(
              local,
              layout.coefficient(cluster, term),
              spread,
              layout.coefficient(match[cluster], term));
        }
      }
      assertAgree(local, layout.dispersion(0), spread, layout.dispersion(0));
      List<NamedParameter> others = stored.summary(0.95).others();
      assertThat(others).hasSize(kind == Model.ROBUST ? 10 : 0);
      others.forEach(other -> assertAgree(local, other.column(), spread, other.column()));
    }
  }

  private static void assertAgree(FitResult one, int column, FitResult other, int otherColumn) {
    Estimate first = Estimate.of(one.draws().column(column));
    Estimate second = Estimate.of(other.draws().column(otherColumn));
    double error = first.sd() * Math.sqrt(1 / first.essBulk() + 1 / second.essBulk());
    assertThat(Math.abs(first.mean() - second.mean()) / error)
        .as("column %d", column)
        .isLessThan(5);
  }
}
