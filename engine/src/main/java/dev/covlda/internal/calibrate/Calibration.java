package dev.covlda.internal.calibrate;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.List;

/**
 * A coverage study on the paper's two designs. Each simulated set is fitted twice: with the
 * covariates that made it, and with unrelated ones. Sets alternate between dense and sparse
 * compositions.
 */
public record Calibration(Scenario scenario, long seed, double level) {
  /** Fits one simulated set, at its true number of clusters. */
  public interface Fitter {
    FitResult fit(Simulation.Data data, long seed);
  }

  /** The two fits of one set. */
  public record Trial(boolean dense, Recovery related, Recovery unrelated) {}

  /**
   * Some trials together.
   *
   * @param falsePositives the share of unrelated covariates' slopes that were significant
   */
  public record Summary(
      int sets,
      Average coverage,
      Average falsePositives,
      Average relativeSlope,
      Average compositionError) {
    public static Summary of(List<Trial> trials) {
      return new Summary(
          trials.size(),
          Average.of(trials, trial -> trial.related().coverage()),
          Average.of(trials, trial -> trial.unrelated().falsePositives()),
          Average.of(trials, trial -> trial.related().relativeSlope()),
          Average.of(trials, trial -> trial.related().compositionError()));
    }
  }

  /** Runs one set. Its data depend on its number alone, so every method meets the same sets. */
  public Trial trial(int set, Fitter fitter) {
    boolean dense = set % 2 == 0;
    Scenario design = scenario.withConcentration(dense ? Scenario.DENSE : Scenario.SPARSE);
    long setSeed = Streams.child(seed, set);
    return new Trial(
        dense,
        recover(design.withPreset(Scenario.Preset.PAPER_1), setSeed, fitter),
        recover(design.withPreset(Scenario.Preset.PAPER_2), setSeed, fitter));
  }

  private Recovery recover(Scenario design, long setSeed, Fitter fitter) {
    Simulation truth = Simulation.of(design, setSeed);
    return Recovery.of(truth, fitter.fit(truth.data(), setSeed), level);
  }
}
