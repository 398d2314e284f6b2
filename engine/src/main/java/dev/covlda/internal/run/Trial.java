package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A short run that looks for a mode, and is judged by its last iterations. */
public final class Trial implements Run {
  private static final int MAX_SETTLING = 50;

  /** Beyond this many clusters a trial begins at some units, and settles for less long. */
  public static final int MOST_FROM_NOISE = 50;

  /** The first concentration is too large for many small clusters, and most would die under it. */
  private static final int MAX_SETTLING_OF_MANY = 12;

  private static final int SORT_EVERY = 20;

  /**
   * What to run.
   *
   * @param first the first compositions, in tokens, or null to start at random
   * @param keepUnits whether to average the units too
   * @param judged how many of the last iterations are averaged
   */
  public record Orders(
      String slot,
      String phase,
      int length,
      double @Nullable [][] first,
      boolean keepUnits,
      int judged) {
    public Orders(
        String slot, String phase, int length, double @Nullable [][] first, boolean keepUnits) {
      this(slot, phase, length, first, keepUnits, length / (keepUnits ? 2 : 5));
    }
  }

  /** A trial's last dispersion and concentration. */
  public record Scales(double dispersion, double concentration) {}

  /**
   * Where a trial ended.
   *
   * @param score its mean log-likelihood
   * @param coefficients their means, as [cluster * terms + term]; empty where it has none
   */
  public record Outcome(
      String slot,
      double score,
      double[][] composition,
      double[] shares,
      double[] coefficients,
      Scales scales) {
    /** Returns the compositions of the largest clusters. */
    public double[][] largest(int clusters) {
      return Arrays.stream(Ranking.decreasing(shares))
          .limit(clusters)
          .mapToObj(cluster -> composition[cluster])
          .toArray(double[][]::new);
    }
  }

  private final Orders orders;
  private final ChainSpec spec;
  private final Counts counts;
  private final long key;
  private final int length;
  private final int judged;

  private final Chain chain;
  private final CompositionMean mean;
  private final Draw draw;
  private final double[] coefficientSums;
  private double scoreSum;

  public Trial(ChainFactory factory, ChainSpec spec, Orders orders, WorkerPool pool) {
    this.orders = orders;
    this.spec = spec;
    counts = factory.counts();
    length = orders.length();
    key = factory.key(orders.slot());
    judged = Math.max(1, orders.judged());
    chain = factory.open(orders.slot(), spec, pool);
    mean = new CompositionMean(spec.clusters(), spec.categories());
    draw = new Draw(new DrawLayout(chain.variables()));
    coefficientSums = new double[spec.responses().isEmpty() ? 0 : spec.clusters() * spec.terms()];
  }

  /** Returns a trial of the regression, with the moves of its checkpoint if it has one. */
  public static Trial ofRegression(
      ChainFactory factory, int clusters, Orders orders, RunStore store, WorkerPool pool) {
    return new Trial(
        factory, factory.regression(clusters, store, List.of(orders.slot())), orders, pool);
  }

  public Outcome complete(Runner runner) {
    runner.drive(orders.slot(), this, length);
    // A trial that an earlier release ran has no sums of its coefficients.
    boolean summed = Arrays.stream(coefficientSums).anyMatch(sum -> sum != 0);
    return new Outcome(
        orders.slot(),
        scoreSum / judged,
        mean.composition(),
        mean.shares(),
        summed ? Arrays.stream(coefficientSums).map(sum -> sum / judged).toArray() : new double[0],
        scales());
  }

  private Scales scales() {
    Parameters parameters = chain.state.parameters;
    return new Scales(
        Arrays.stream(parameters.regression.dispersion).average().orElseThrow(),
        parameters.concentration);
  }

  /** Returns the means of a completed trial that kept its units. */
  public Means means() {
    return chain.state.units.means().with(mean.composition());
  }

  /** Puts a chain in the state in which a trial ended. */
  static void handOver(RunStore store, String slot, Chain chain) {
    if (Checkpoints.load(store, slot, chain.sections()).isEmpty()) {
      throw new IllegalStateException("the checkpoint of " + slot + " is missing");
    }
  }

  @Override
  public void begin() {
    double[][] first = orders.first();
    long firstKey = Streams.child(key, -1);
    if (first != null) {
      chain.startFrom(forSampler(first), firstKey);
    } else if (manyClusters()) {
      chain.startAt(
          forSampler(StartingCompositions.ofUnits(counts, spec.clusters(), Streams.child(key, -2))),
          firstKey);
    } else {
      chain.startAtRandom(firstKey);
    }
  }

  private boolean manyClusters() {
    return spec.mixing() == ChainSpec.Mixing.REGRESSION && spec.clusters() > MOST_FROM_NOISE;
  }

  private float[] forSampler(double[][] inTokens) {
    return CompositionMean.flatten(
        spec.clumped() ? StartingCompositions.inClumps(counts, inTokens) : inTokens);
  }

  @Override
  public void step(long iteration) {
    long stepKey = Streams.child(key, iteration);
    if (iteration >= length - judged) {
      chain.step(stepKey, orders.keepUnits() ? Stage.KEEP : Stage.SCORE);
      scoreSum += chain.state.logLikelihood;
      mean.add(chain);
      if (coefficientSums.length > 0) {
        chain.record(draw);
        Arrays.setAll(
            coefficientSums, at -> coefficientSums[at] + draw.get(PaperVariables.BETA, at));
      }
      return;
    }
    int settling = Math.min(manyClusters() ? MAX_SETTLING_OF_MANY : MAX_SETTLING, length / 4);
    chain.step(stepKey, iteration < settling ? Stage.SETTLE : Stage.ADAPT);
    if (spec.mixing() == ChainSpec.Mixing.STICK_BREAKING && (iteration + 1) % SORT_EVERY == 0) {
      chain.sortBy(summedProportions());
    }
  }

  /** The stick's prior is on each unit's proportions, so every unit has one vote on the order. */
  private double[] summedProportions() {
    int[] abundance = chain.state.units.abundanceByUnit();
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
  public List<Section> sections() {
    List<Section> sections = chain.sections();
    sections.add(mean.section());
    sections.add(
        Section.of("score", out -> out.writeDouble(scoreSum), in -> scoreSum = in.readDouble()));
    sections.add(UnitMeans.section(chain.state.units::means).when(orders::keepUnits));
    sections.add(Section.ofArrays("coefficient-sums", coefficientSums));
    return sections;
  }
}
