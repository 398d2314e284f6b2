package dev.covlda.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.KeptDraws;
import dev.covlda.Posterior;
import dev.covlda.Warning;
import dev.covlda.Warning.Kind;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a program can do. {@code LibraryTest} in cli compares the rest with the command. */
class FittedModelTest {
  private static final Simulator TRUTH =
      new Simulator(1)
          .preset("survey")
          .units(40)
          .categories(8)
          .clusters(2)
          .covariates(1)
          .newUnits(3);
  private static final Data DATA = Data.of(TRUTH.draw(), "~ x1");
  private static final UnitTable THREE =
      UnitTable.of(Counts.of(new int[][] {{1, 2}, {3, 0}, {0, 5}}));

  @TempDir Path folder;

  private static CovariateLda.Builder unseeded() {
    return CovariateLda.builder()
        .clusters(2)
        .chains(2)
        .starts(2)
        .thin(1)
        .warmup(20)
        .draws(40)
        .threads(1);
  }

  private static Fitter fitter() {
    return new Fitter(unseeded().seed(1).build());
  }

  private static double[][] slope(Posterior posterior) {
    return posterior.coefficient(0, "x1").draws();
  }

  private void stopWhileSampling() {
    AtomicInteger steps = new AtomicInteger();
    CovariateLda lda =
        unseeded()
            .onProgress(progress -> steps.addAndGet(progress.phase().contains("sampling") ? 1 : 0))
            .cancelWhen(() -> steps.get() > 15)
            .build();
    assertThatThrownBy(() -> new Fitter(lda).fit(DATA, folder))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void aStoppedFitResumesWithItsOwnSeedToTheDrawsOfAnUnbrokenOne() {
    stopWhileSampling();
    try (FittedModel partial = FittedModel.open(folder)) {
      assertThat(partial.warnings()).extracting(Warning::kind).contains(Kind.PARTIAL);
      assertThatThrownBy(() -> partial.save(folder.resolve("copy")))
          .hasMessageContaining("partial");
    }
    assertThatThrownBy(() -> fitter().fit(DATA, folder))
        .hasMessageContaining("already holds a fit");

    try (FittedModel fit = new Fitter(unseeded().build()).resume(DATA, folder)) {
      Posterior unbroken =
          unseeded().seed(fit.posterior().seed()).build().fit(DATA.counts(), DATA.design());
      assertThat(slope(fit.posterior())).isDeepEqualTo(slope(unbroken));
      assertThatThrownBy(() -> fitter().resume(DATA, folder)).hasMessageContaining("is writing in");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptedThreadLeavesACheckpointOfItsDraws(int threads) {
    Thread caller = Thread.currentThread();
    AtomicInteger steps = new AtomicInteger();
    CovariateLda endless =
        unseeded()
            .seed(1)
            .threads(threads)
            .draws(100_000)
            .onProgress(
                progress -> {
                  if (progress.phase().contains("sampling") && steps.incrementAndGet() == 15) {
                    caller.interrupt();
                  }
                })
            .build();
    Throwable thrown = catchThrowable(() -> new Fitter(endless).fit(DATA, folder));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(thrown).isInstanceOf(CancellationException.class);
    try (FittedModel partial = FittedModel.open(folder)) {
      assertThat(slope(partial.posterior())[0]).isNotEmpty();
    }
  }

  @Test
  void aFitFromTheHeapReopensWhole() {
    FittedModel fit = fitter().fit(DATA).level(0.8).coordinates("east", "north");
    fit.title("A title").names(Map.of(1, "Wet woods")).save(folder);
    assertThat(folder.resolve("report.html")).content().contains("A title", "Wet woods");

    try (FittedModel again = FittedModel.open(folder)) {
      assertThat(slope(again.posterior())).isDeepEqualTo(slope(fit.posterior()));
      assertThat(again.warnings()).isEqualTo(fit.warnings());
      assertThat(again.predict(TRUTH.drawNew()).countForecasts(2))
          .isEqualTo(fit.predict(TRUTH.drawNew()).countForecasts(2));
      assertThat(again.posterior().logLikelihoodByUnit().values(1, 3))
          .isEqualTo(fit.posterior().logLikelihoodByUnit().values(1, 3));
    }
  }

  @Test
  void savingLosesNothingUnasked() {
    try (FittedModel fit = fitter().fit(DATA, folder)) {
      fit.report(false).save(folder);
      assertThatThrownBy(() -> fit.predict(TRUTH.drawNew()).save(folder, true))
          .hasMessageContaining("holds a fit");
      assertThatThrownBy(() -> fit.saveReport(folder.resolve("fit.h5")))
          .hasMessageContaining(".html");
    }
    FittedModel other = fitter().fit(DATA).report(false);
    assertThatThrownBy(() -> other.save(folder)).hasMessageContaining("exists");
    try (FittedModel same = FittedModel.open(folder)) {
      assertThatThrownBy(() -> same.save(folder, true)).hasMessageContaining("replace the input");
    }
    assertThat(folder.resolve("checkpoints/data.h5")).exists();

    other.save(folder, true);
    assertThat(folder.resolve("checkpoints/data.h5")).doesNotExist();
  }

  @Test
  void aClosedFitSaysSo() {
    FittedModel fit = fitter().fit(DATA, folder);
    Prediction prediction = fit.predict(TRUTH.drawNew());
    fit.close();
    assertThatThrownBy(() -> prediction.counts(0)).hasMessage("the fit is closed");
  }

  @Test
  void everyKeptDrawAveragesToTheMeans() {
    Posterior fit = unseeded().seed(1).keepAllDraws(true).build().fit(DATA.counts(), DATA.design());
    assertThat(mean(fit.abundanceDraws(1), 5)).isCloseTo(fit.abundance(5)[1], within(1e-3));
    assertThat(mean(fit.compositionDraws(1), 3)).isCloseTo(fit.composition(1)[3], within(0.01));
    assertThat(fit.abundanceDraws(0).length()).isEqualTo(40);
    assertThat(fit.compositionDraws(0).draw(39)).isEqualTo(39);
  }

  private static double mean(KeptDraws draws, int entry) {
    return IntStream.range(0, draws.chains() * draws.length())
        .mapToDouble(at -> draws.values(at / draws.length(), at % draws.length())[entry])
        .average()
        .orElseThrow();
  }

  @Test
  void warningsHaveKindsAndAdviseMethods() {
    Simulator grouped =
        new Simulator(1).with("groups").units(200).categories(8).clusters(2).covariates(1);
    FittedModel fit = fitter().fit(Data.of(grouped.draw(), "~ x1"));

    assertThat(fit.warnings()).extracting(Warning::kind).startsWith(Kind.GROUPS, Kind.HIGH_RHAT);
    assertThat(String.join(" ", fit.posterior().warnings()))
        .contains("formula(\"~ x1 + (1 | site)")
        .doesNotContain("--");
    assertThat(
            fit.predict(UnitTable.named(List.of("far")).with("x1", new double[] {50})).warnings())
        .extracting(Warning::kind)
        .contains(Kind.EXTRAPOLATION);
  }

  @Test
  void newCountsAreMatchedByName() {
    FittedModel fit = fitter().fit(DATA);
    double[] x = {0.5};
    Counts ordered = Counts.of(new int[][] {{7, 2}}).withNames(List.of("a"), List.of("c1", "c4"));
    Counts shuffled =
        Counts.of(new int[][] {{2, 9, 7}}).withNames(List.of("a"), List.of("c4", "new", "c1"));
    Placement placed = fit.place(UnitTable.of(shuffled).with("x1", x));

    assertThat(placed.abundance(0))
        .isEqualTo(fit.place(UnitTable.of(ordered).with("x1", x)).abundance(0));
    assertThat(Arrays.stream(placed.abundance(0)).sum()).isCloseTo(9, within(1e-4));
    assertThat(placed.warnings()).extracting(Warning::kind).containsExactly(Kind.UNMATCHED);
  }

  @Test
  void columnsInMemoryKeepTheirKindsAndLevels() {
    List<String> soils = List.of("wet", "dry", "wet");
    List<LocalDate> days =
        List.of(LocalDate.of(1970, 1, 3), LocalDate.EPOCH, LocalDate.of(1970, 2, 1));

    assertThat(Data.of(THREE.with("soil", soils), "~ .").design().terms()).endsWith("soilwet");
    assertThat(
            Data.of(THREE.withFactor("soil", soils, List.of("wet", "dry")), "~ soil")
                .design()
                .terms())
        .endsWith("soildry");
    assertThat(Data.of(THREE.withDates("day", days), "~ day").design().value(2, 1)).isEqualTo(31);
  }

  @Test
  void badColumnsAreRefusedByName() {
    UnitTable gappy =
        THREE
            .with("x", new double[] {1, Double.NaN, 2})
            .with("soil", Arrays.asList("a", "b", null));
    assertThat(Data.of(gappy, "~ 1").design().units()).isEqualTo(3);
    assertThatThrownBy(() -> Data.of(gappy, "~ x"))
        .hasMessageContaining("'x' has no value for 1 unit: '2'");
    assertThatThrownBy(() -> Data.of(gappy, "~ (1 | soil)"))
        .hasMessageContaining("'soil' has no value");
    assertThatThrownBy(() -> gappy.with("x", new double[3]))
        .hasMessageContaining("already have 'x'");
    assertThatThrownBy(() -> THREE.with("y", new double[2])).hasMessageContaining("y has 2 values");
    assertThatThrownBy(() -> THREE.withFactor("f", List.of("a", "b", "c"), List.of("a", "b")))
        .hasMessageContaining("'c' is not among");

    FittedModel fit = fitter().fit(DATA);
    UnitTable one = UnitTable.named(List.of("a"));
    assertThatThrownBy(() -> fit.predict(one))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("x1");
    assertThatThrownBy(() -> fit.predict(one.with("x1", List.of("2"))))
        .hasMessageContaining("kind text");
    assertThatThrownBy(() -> fit.place(one.with("x1", new double[1])))
        .hasMessageContaining("no counts");
  }

  @Test
  void separateChainsMergeToOneRun() {
    List<Path> parts = List.of(folder.resolve("1"), folder.resolve("2"));
    for (int chain = 1; chain <= 2; chain++) {
      try (FittedModel part = fitter().chainId(chain).fit(DATA, parts.get(chain - 1))) {
        part.report(false).save(parts.get(chain - 1));
      }
    }
    try (FittedModel merged = FittedModel.merge(parts)) {
      assertThat(slope(merged.posterior())).isDeepEqualTo(slope(fitter().fit(DATA).posterior()));
    }
  }
}
