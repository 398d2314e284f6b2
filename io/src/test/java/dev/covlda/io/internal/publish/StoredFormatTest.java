package dev.covlda.io.internal.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.Model;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.io.internal.checkpoint.Checkpoint;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.FactsJson;
import dev.covlda.io.internal.store.Fingerprints;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.SettingsJson;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Folders written in each released format still open whole and resume. The draws that follow are
 * not compared: a better sampler may change them.
 */
class StoredFormatTest {
  private static final Path FIXTURES =
      Path.of(System.getProperty("covlda.root"), "io/src/test/resources/formats");
  private static final int DRAWS = 8;
  private static final Dataset DATA = data("");
  private static final Dataset GROUPED = data(" + (1 | soil) + gp(slope)");

  @TempDir Path folder;

  private static Dataset data(String randomTerms) {
    int[][] table = {{9, 4, 0}, {7, 5, 1}, {0, 0, 0}, {1, 2, 40_000}, {0, 1, 8}, {3, 3, 3}};
    Counts counts =
        Counts.of(table)
            .withNames(List.of("a", "b", "c", "d", "e", "f"), List.of("oak", "ash", "épicéa"));
    CovariateTable covariates =
        new CovariateTable(
            counts.unitNames(),
            List.of(
                Column.ofNumbers("slope", new double[] {0.5, 1, 2, 4, 3, 1.5}),
                Column.ofTexts("soil", List.of("dry", "wet", "dry", "wet", "wet", "dry")),
                Column.ofDates("visited", new double[] {1, 2, 3, Double.NaN, 5, 6}),
                Column.ofTexts("remark", List.of("", "windy", "", "", "", ""))));
    DesignCoding coding =
        DesignCoding.learn("~ soil + offset(slope)" + randomTerms, covariates, null);
    return new Dataset(
        counts, coding.apply(covariates, null), covariates, coding, List.of("A note."), Map.of());
  }

  /** Runs until a phase has been reported some times, or to the end. */
  private static void run(Path folder, Settings settings, String phase, int reports) {
    Dataset data = settings.clumped() ? GROUPED : DATA;
    RunRecord record = RunRecord.of(List.of("fit"), new Json(), settings, 0.9, null, data);
    AtomicInteger seen = new AtomicInteger();
    RunControl control =
        new RunControl(
            1,
            null,
            Duration.ofDays(1),
            progress -> seen.addAndGet(progress.phase().contains(phase) ? 1 : 0),
            () -> seen.get() >= reports);
    try (RunFolder run =
        RunFolder.claim(
            folder,
            /* resume= */ true,
            /* overwrite= */ false,
            List.of(),
            damage -> {
              throw new AssertionError(damage);
            })) {
      run.begin(data, record);
      run.publish(run.run(data, record, control), List.of(), null);
    }
  }

  @BeforeAll
  static void regenerateOnRequest(@TempDir Path scratch) throws IOException {
    if (!Boolean.getBoolean("covlda.regenerate")) {
      return;
    }
    CovariateLda.Builder builder =
        CovariateLda.builder()
            .seed(1)
            .chains(2)
            .warmup(12)
            .draws(DRAWS)
            .maxClusters(3)
            .stickIterations(12);
    Settings chosen = ConfiguredLda.settingsOf(builder.build());
    Settings given = ConfiguredLda.settingsOf(builder.clusters(2).build());
    Settings hamiltonian =
        ConfiguredLda.settingsOf(builder.gradientMoves(GradientMoves.ON).build());
    Settings twoStage = ConfiguredLda.settingsOf(builder.method(Method.TWO_STAGE).build());
    Settings published = ConfiguredLda.settingsOf(builder.method(Method.PUBLISHED).build());
    Settings collapsed =
        ConfiguredLda.settingsOf(builder.method(Method.JOINT).kernel(Kernel.COLLAPSED).build());
    run(scratch.resolve("finished"), chosen, "", Integer.MAX_VALUE);
    Settings searched = chosen.with(Settings.STARTS, Optional.empty());
    run(scratch.resolve("finished-search"), searched, "", Integer.MAX_VALUE);
    Settings automatic =
        searched.with(Settings.CLUSTERS, Optional.of(2)).with(Settings.THIN, Optional.empty());
    Settings robust = hamiltonian.with(Settings.MODEL, Model.ROBUST);
    run(scratch.resolve("done-sampling-robust"), robust, "", Integer.MAX_VALUE);
    Stream.<Runnable>of(
            () -> run(scratch.resolve("stopped-in-sampling-robust"), robust, "sampling", 4),
            () -> run(scratch.resolve("stopped-in-stick-breaking"), chosen, "", 4),
            () -> run(scratch.resolve("stopped-in-search"), automatic, "searching", 4),
            () -> run(scratch.resolve("stopped-in-pilot"), automatic, "sampling", 4),
            () -> run(scratch.resolve("stopped-in-starts"), given, "", 3),
            () -> run(scratch.resolve("stopped-in-sampling"), twoStage, "sampling", 4),
            () ->
                run(scratch.resolve("stopped-in-sampling-hamiltonian"), hamiltonian, "sampling", 4),
            () -> run(scratch.resolve("stopped-in-sampling-published"), published, "sampling", 4),
            () -> run(scratch.resolve("stopped-in-sampling-collapsed"), collapsed, "sampling", 4))
        .forEach(
            stopped -> assertThatThrownBy(stopped::run).isInstanceOf(CancellationException.class));
    Files.createDirectories(FIXTURES);
    String formats = "fit" + FitFile.VERSION + "-checkpoint" + Checkpoint.VERSION + "-";
    for (String name : scratch.toFile().list()) {
      Path archive = FIXTURES.resolve(formats + name + ".zip");
      Files.deleteIfExists(archive);
      try (FileSystem zip = FileSystems.newFileSystem(archive, Map.of("create", true))) {
        copy(scratch.resolve(name), zip.getPath("/"));
      }
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> tree = Files.walk(from)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file).toString());
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
  }

  static Stream<String> fixtures() {
    return Stream.of(FIXTURES.toFile().list()).sorted();
  }

  static Stream<String> finished() {
    return fixtures().filter(name -> name.contains("finished"));
  }

  private void unpack(String fixture) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(FIXTURES.resolve(fixture))) {
      copy(zip.getPath("/"), folder);
    }
  }

  @ParameterizedTest
  @MethodSource("finished")
  void opensWhole(String fixture) throws IOException {
    unpack(fixture);
    try (StoredFit stored = FitFile.open(folder.resolve(FitFile.NAME))) {
      FitResult fit = stored.result();
      assertThat(Fingerprints.of(fit.counts(), fit.design()))
          .isEqualTo(Fingerprints.of(DATA.counts(), DATA.design()));
      assertThat(stored.covariates())
          .usingRecursiveComparison()
          .withEqualsForType(Double::equals, Double.class)
          .isEqualTo(DATA.covariates());
      assertThat(stored.coding().apply(stored.covariates(), null))
          .usingRecursiveComparison()
          .isEqualTo(DATA.design());
      assertThat(stored.record().notes()).isEqualTo(DATA.notes());
      assertThat(fit.facts().stickBreaking().shares()).hasSize(3);

      Json run = Json.parse(Files.readString(folder.resolve(ResultFiles.RUN)));
      assertThat(SettingsJson.read(run.object("settings"))).isEqualTo(fit.settings());
      assertThat(FactsJson.read(run)).isEqualTo(fit.facts());
      List<FitSummary.Coefficient> rows = stored.summary(stored.record().level()).coefficients();
      List<String> table = Files.readAllLines(folder.resolve("coefficients.csv"));
      assertThat(table).hasSize(rows.size() + 1);
      for (int row = 0; row < rows.size(); row++) {
        double lower = Double.parseDouble(table.get(row + 1).split(",")[4]);
        assertThat(rows.get(row).posterior().lower()).isCloseTo(lower, within(1e-12));
      }
      int[] abundance = fit.abundances().read(1, fit.abundances().length() - 1);
      assertThat(IntStream.of(abundance).sum()).isEqualTo(DATA.counts().tokens());
      float[] composition = fit.compositions().read(1, fit.compositions().length() - 1);
      assertThat(composition[0] + composition[1] + composition[2]).isCloseTo(1, within(1e-5f));
    }
  }

  @Test
  void aFitThatIsChoosingItsThinningShowsItsDrawsSoFar() {
    Settings settings =
        ConfiguredLda.settingsOf(CovariateLda.builder().clusters(2).seed(1).build());
    assertThatThrownBy(() -> run(folder, settings, "sampling", 20))
        .isInstanceOf(CancellationException.class);
    try (StoredFit stored = FitFile.open(folder)) {
      assertThat(stored.result().facts().partial()).isTrue();
      assertThat(stored.result().draws().length()).isEqualTo(20);
    }
  }

  @Test
  void aRunKeepsItsReadingOfUnchangedFiles() {
    Settings settings = ConfiguredLda.settingsOf(CovariateLda.builder().clusters(2).build());
    BiFunction<Dataset, String, Dataset> fromFile =
        (data, sum) ->
            new Dataset(
                data.counts(),
                data.design(),
                data.covariates(),
                data.coding(),
                List.of(),
                Map.of("counts", sum));
    Function<Dataset, RunRecord> record =
        data -> RunRecord.of(List.of("fit"), new Json(), settings, 0.9, null, data);
    Dataset first = fromFile.apply(DATA, "same");
    try (RunFolder run = RunFolder.claim(folder, true, false, List.of(), damage -> {})) {
      run.begin(first, record.apply(first));
    }
    try (RunFolder run = RunFolder.claim(folder, true, false, List.of(), damage -> {})) {
      assertThat(
              run.earlierReading(record.apply(fromFile.apply(GROUPED, "same")))
                  .orElseThrow()
                  .design()
                  .randomTerms())
          .isEmpty();
      assertThat(run.earlierReading(record.apply(fromFile.apply(GROUPED, "changed")))).isEmpty();
      assertThat(run.earlierReading(record.apply(first))).isEmpty();
    }
  }

  private double[] logLikelihoodOfFirstChain() {
    try (StoredFit stored = FitFile.open(folder)) {
      Draws draws = stored.result().draws();
      return draws.column(draws.layout().first(PaperVariables.LOG_LIKELIHOOD))[0];
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void resumesAndKeepsItsDraws(String fixture) throws IOException {
    unpack(fixture);
    boolean hasDraws = fixture.contains("finished") || fixture.contains("sampling");
    double[] before = hasDraws ? logLikelihoodOfFirstChain() : new double[0];
    Json settings = SettingsJson.write(new CheckpointFolder(folder).record().settings());
    run(folder, SettingsJson.read(settings.put("draws", 2 * DRAWS)), "", Integer.MAX_VALUE);
    double[] after = logLikelihoodOfFirstChain();
    assertThat(after).hasSize(2 * DRAWS).doesNotContain(Double.NaN);
    assertThat(Arrays.copyOf(after, before.length)).isEqualTo(before);
    try (StoredFit stored = FitFile.open(folder)) {
      int[] abundance =
          stored.result().abundances().read(0, stored.result().abundances().length() - 1);
      int clusters = stored.result().clusters();
      for (int unit = 0; unit < DATA.counts().units(); unit++) {
        assertThat(Arrays.stream(abundance, unit * clusters, (unit + 1) * clusters).sum())
            .isEqualTo(DATA.counts().unitTotal(unit));
      }
    }
  }
}
