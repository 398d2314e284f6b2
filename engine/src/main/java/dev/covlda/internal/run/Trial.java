package dev.covlda.internal.run;

import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.sampler.Chain;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.ChainUnits;
import dev.covlda.internal.sampler.Stage;
import dev.covlda.internal.sampler.WorkerPool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A short run that looks for a mode, and is judged by its last iterations. */
final class Trial implements Run {
  private static final int MAX_SETTLING = 50;
  private static final int SORT_EVERY = 20;

  /**
   * What to run.
   *
   * @param first the first compositions, or null to start at random
   * @param keepUnits whether to average the units too
   */
  record Orders(
      String slot, String phase, int length, double @Nullable [][] first, boolean keepUnits) {}

  /** Where a trial ended. The score is its mean log-likelihood. */
  record Outcome(String slot, double score, double[][] composition, double[] shares) {
    /** Returns the compositions of the largest clusters. */
    double[][] largest(int clusters) {
      return Arrays.stream(Ranking.decreasing(shares))
          .limit(clusters)
          .mapToObj(cluster -> composition[cluster])
          .toArray(double[][]::new);
    }
  }

  private final Orders orders;
  private final ChainSpec spec;
  private final long key;
  private final int length;
  private final int judged;
  private final ChainUnits units;
  private final Chain chain;
  private final CompositionMean mean;
  private double scoreSum;

  Trial(Problem problem, ChainSpec spec, Orders orders, WorkerPool pool) {
    this.orders = orders;
    this.spec = spec;
    length = orders.length();
    key = problem.key(orders.slot());
    judged = Math.max(1, length / (orders.keepUnits() ? 2 : 5));
    units = problem.placement().open(orders.slot(), spec, pool);
    chain = new Chain(spec, units, pool);
    mean = new CompositionMean(spec.clusters(), spec.categories());
  }

  Outcome complete(Runner runner) {
    runner.drive(orders.slot(), this, length);
    return new Outcome(orders.slot(), scoreSum / judged, mean.composition(), mean.shares());
  }

  /** Returns the means of a completed trial that kept its units. */
  Means means() {
    return units.means().with(mean.composition());
  }

  /** Puts a chain in the state in which a trial ended. */
  static void handOver(RunStore store, String slot, Chain chain) {
    if (Checkpoints.load(store, slot, chain::read) < 0) {
      throw new IllegalStateException("the checkpoint of " + slot + " is missing");
    }
  }

  @Override
  public void begin() {
    double[][] first = orders.first();
    if (first == null) {
      chain.startAtRandom(Streams.child(key, -1));
    } else {
      chain.startFrom(CompositionMean.flatten(first), Streams.child(key, -1));
    }
  }

  @Override
  public void step(long iteration) {
    long stepKey = Streams.child(key, iteration);
    if (iteration >= length - judged) {
      chain.step(stepKey, orders.keepUnits() ? Stage.KEEP : Stage.SCORE);
      scoreSum += chain.logLikelihood();
      mean.add(chain);
      return;
    }
    chain.step(
        stepKey, iteration < Math.min(MAX_SETTLING, length / 4) ? Stage.SETTLE : Stage.ADAPT);
    if (spec.model() == ChainSpec.Model.STICK_BREAKING && (iteration + 1) % SORT_EVERY == 0) {
      chain.sortBy(summedProportions());
    }
  }

  /** The stick's prior is on each unit's proportions, so every unit has one vote on the order. */
  private double[] summedProportions() {
    int[] abundance = units.abundanceByUnit();
    double[] sums = new double[spec.clusters()];
    for (int first = 0; first < abundance.length; first += sums.length) {
      double total = Math.max(1, Arrays.stream(abundance, first, first + sums.length).sum());
      for (int cluster = 0; cluster < sums.length; cluster++) {
        sums[cluster] += abundance[first + cluster] / total;
      }
    }
    return sums;
  }

  @Override
  public String phase(long iteration) {
    return orders.phase();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    chain.write(out);
    mean.write(out);
    out.writeDouble(scoreSum);
    if (orders.keepUnits()) {
      units.means().write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    chain.read(in);
    mean.read(in);
    scoreSum = in.readDouble();
    if (orders.keepUnits()) {
      units.means().read(in);
    }
  }
}
