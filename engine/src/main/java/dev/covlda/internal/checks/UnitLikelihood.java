package dev.covlda.internal.checks;

import dev.covlda.Counts;
import dev.covlda.internal.math.LogFactorial;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The log probability of each unit's counts, given the compositions, the clumping and the unit's
 * own rates. A chain stores no rates, so {@link UnitDraw} draws them again from the stored
 * abundances.
 */
public final class UnitLikelihood {
  private static final String NAME = "counts";
  private static final long STREAM_KEY = 0x706f696e7473L;

  /** Visits to a cell and a cluster that take about a tenth of a second. */
  private static final double BUDGET = 5e7;

  /** What a cell's logarithm costs, in such visits. */
  private static final int LOGARITHM = 8;

  /** How much dearer a draw is under clumps, whose tokens must be allocated again. */
  private static final int CLUMPED = 8;

  private UnitLikelihood() {}

  /**
   * Returns it at evenly spaced draws, each computed when it is read and the same every time. A fit
   * that kept no abundances has none.
   */
  public static Snapshots<float[]> of(FitResult fit) {
    int[] draws = affordableDraws(fit);
    List<Dimension> units = List.of(new Dimension(Dimension.UNIT, fit.counts().units()));
    return Snapshots.of(
        new DrawVariable(NAME, DrawVariable.Kind.LARGE, units, draws.length),
        draws,
        (chain, index) -> at(fit, chain, draws[index]));
  }

  private static int[] affordableDraws(FitResult fit) {
    if (fit.abundances().length() == 0 || fit.compositions().length() == 0) {
      return new int[0];
    }
    Snapshots<?> stored = FittedDraw.scarcest(fit);
    double work =
        (double) fit.draws().chains()
            * stored.length()
            * fit.counts().cells()
            * (fit.clusters() + LOGARITHM)
            * (fit.settings().clumped() ? CLUMPED : 1);
    int stride =
        fit.settings().get(Settings.KEEP_ALL_DRAWS)
            ? 1
            : (int) Math.max(1, Math.min(stored.length(), Math.ceil(work / BUDGET)));
    return IntStream.iterate(0, at -> at < stored.length(), at -> at + stride)
        .map(stored::draw)
        .toArray();
  }

  private static float[] at(FitResult fit, int chain, int draw) {
    FittedDraw model = new FittedDraw(fit, chain, draw);
    int id = fit.facts().chains().get(chain).id();
    UnitDraw rates =
        new UnitDraw(
            fit, model, Streams.of(fit.settings().get(Settings.SEED), STREAM_KEY, id, draw));
    Counts counts = fit.counts();
    boolean clumped = model.clumped();
    float[] values = new float[counts.units()];
    for (int unit = 0; unit < values.length; unit++) {
      rates.draw(unit);
      // In either model a cell's probability has the factor exp(-mean), and an empty one no other.
      double sum = -rates.rateSum();
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        int count = counts.count(cell);
        double mean = rates.cellMean(counts.category(cell));
        sum -= LogFactorial.of(count);
        sum +=
            clumped
                ? inClumps(count, mean, model.clumping(counts.category(cell)))
                : count * Math.log(mean);
      }
      values[unit] = (float) sum;
    }
    return values;
  }

  /** The negative binomial of size mean / c, whose chance of success is exp(-c). */
  private static double inClumps(int count, double mean, double clumping) {
    double size = mean / clumping;
    double rising =
        count == 1 ? Math.log(size) : LogGamma.value(size + count) - LogGamma.value(size);
    return rising + count * Math.log(-Math.expm1(-clumping));
  }
}
