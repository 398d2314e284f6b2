package dev.covlda.internal.random;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.HalfNormalScale;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * One random term's effects and their sd in each part, with the moves that groups and fields share.
 * The effects are the sd times a correlated draw, which {@link #whiten} undoes.
 */
abstract class TermEffects {
  final TermLayout term;

  /** As [part][level]. */
  final double[][] values;

  final double[] sd;
  private final double[] sliceWidths;
  private final Ridges ridges;

  TermEffects(TermLayout term, Regression regression, Scaling scaling) {
    this.term = term;
    values = new double[regression.parts][term.levels];
    sd = new double[regression.parts];
    Arrays.fill(sd, 0.3);
    sliceWidths = sd.clone();
    ridges = new Ridges(term, regression, scaling.intercept());
  }

  /** Writes the independent values that give these correlated ones, to another array. */
  abstract void whiten(double[] correlated, double[] out);

  /** Takes entries of the matrix that {@link #whiten} applies. */
  interface EntrySink {
    void take(int row, int level, double weight);
  }

  /** Lists those that may be other than zero, row by row and always in one order. */
  abstract void listWhitening(EntrySink sink);

  /** The inverse of {@link #whiten}, in place. */
  abstract void colour(double[] independent);

  /** Moves one part's effects given all else, and commits the change to the likelihood. */
  abstract void moveLevels(int part, Stage stage, Workspace work);

  /** Moves what the parts share. {@code settle} brings one part's offsets up to date. */
  abstract void moveShared(long key, Stage stage, Parts parts, IntConsumer settle);

  /** Returns the log determinant of {@link #whiten} for each part, plus any prior of its own. */
  abstract double sharedLogDensity();

  /** Call this whenever the correlation has changed. */
  final void correlationChanged(ArrayMath math) {
    ridges.prepare(this, math);
  }

  /** Starts from the prior, since effects of zero would pull the sd to zero. */
  final void start(int part, Workspace work) {
    colour(work.drawNoise(term.levels));
    work.math.addScaled(sd[part], work.noise, values[part], term.levels);
  }

  /** The sd is drawn given the effects, and then with them (Yu and Meng 2011). */
  final void movePart(int part, Stage stage, Workspace work) {
    moveLevels(part, stage, work);
    ridges.slide(this, part, work);
    double centred =
        HalfNormalScale.draw(sd[part], term.levels, squares(part, work), work.slice, work.random);
    double[] own = values[part];
    work.likelihood.aim(term, own);
    double before = work.likelihood.along(0) + HalfNormalScale.logPrior(centred);
    work.slice.width[0] = sliceWidths[part];
    double factor =
        Math.exp(
            work.slice.sampleOne(
                work.random,
                stage.tunes(),
                step ->
                    work.likelihood.along(Math.exp(step) - 1)
                        + HalfNormalScale.logPrior(centred * Math.exp(step))
                        - before));
    sliceWidths[part] = work.slice.width[0];
    work.likelihood.commit(term, factor - 1, own);
    work.math.addScaled(factor - 1, own, own, own.length);
    sd[part] = centred * factor;
  }

  /** Returns the sum of squares of a part's whitened effects. */
  final double squares(int part, Workspace work) {
    whiten(values[part], work.noise);
    return work.math.dot(work.noise, work.noise, term.levels);
  }

  /**
   * Where totals are separate, draws the sds and then what all parts' effects have in common from
   * their priors, and takes the change out of the units' own offsets.
   */
  final void shiftAllParts(double[] logScale, Workspace work) {
    if (sd.length > 1) {
      drawSdsGivenDifferences(work);
    }
    double precision = IntStream.range(0, sd.length).mapToDouble(this::precision).sum();
    double[] shift = work.change;
    Arrays.fill(shift, 0, term.levels, 0);
    colour(work.drawNoise(term.levels));
    work.math.addScaled(1 / Math.sqrt(precision), work.noise, shift, term.levels);
    for (int part = 0; part < sd.length; part++) {
      work.math.addScaled(-precision(part) / precision, values[part], shift, term.levels);
    }
    for (double[] own : values) {
      work.math.addScaled(1, shift, own, term.levels);
    }
    for (int unit = 0; unit < logScale.length; unit++) {
      logScale[unit] -= term.weights[unit] * shift[term.levelOfUnit[unit]];
    }
  }

  /**
   * Draws each sd with the common part integrated out. The counts pin only the differences among
   * parts, so an sd near zero and the common part would otherwise hold each other in place.
   */
  private void drawSdsGivenDifferences(Workspace work) {
    double[] weighted = work.change;
    double[] own = work.noise;
    Arrays.fill(weighted, 0, term.levels, 0);
    double precision = 0;
    for (int part = 0; part < sd.length; part++) {
      whiten(values[part], own);
      work.math.addScaled(precision(part), own, weighted, term.levels);
      precision += precision(part);
    }
    for (int part = 0; part < sd.length; part++) {
      whiten(values[part], own);
      work.math.addScaled(-precision(part), own, weighted, term.levels);
      precision -= precision(part);
      double squares = 0;
      for (int level = 0; level < term.levels; level++) {
        double fromOthers = own[level] - weighted[level] / precision;
        squares += fromOthers * fromOthers;
      }
      sd[part] =
          HalfNormalScale.drawBesideNoise(
              sd[part], term.levels, squares, 1 / precision, work.slice, work.random);
      work.math.addScaled(precision(part), own, weighted, term.levels);
      precision += precision(part);
    }
  }

  private double precision(int part) {
    return 1 / (sd[part] * sd[part]);
  }

  /** Returns the effects in the user's units and order, as [part * levels + level]. */
  final float[] forUsers() {
    float[] out = new float[values.length * term.levels];
    for (int part = 0; part < values.length; part++) {
      for (int level = 0; level < term.levels; level++) {
        out[part * term.levels + term.usersLevel[level]] =
            (float) (values[part][level] / term.scale);
      }
    }
    return out;
  }

  /** Returns the live arrays that a checkpoint holds. */
  List<double[]> saved() {
    List<double[]> arrays = new ArrayList<>(List.of(values));
    arrays.add(sd);
    arrays.add(sliceWidths);
    return arrays;
  }

  /** Rebuilds what follows from the saved arrays. */
  void restore(Parts parts) {
    correlationChanged(parts.serial(0).math);
  }
}
