package dev.covlda.internal.gibbs;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.GammaBatch;
import dev.covlda.internal.math.Histogram;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.math.LogRising;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;

/** Draws the Dirichlet concentration with phi integrated out, then phi, given n[s,k]. */
public final class CompositionMove implements Move {
  // The concentration's prior: log-normal, and cut off where gamma draws would underflow.
  private static final double PRIOR_MEDIAN = 0.3;
  private static final double PRIOR_LOG_SD = 1.5;
  private static final double LEAST_CONCENTRATION = 0.001;

  /** About how many entries share a random stream. */
  private static final int SPAN_ENTRIES = 1024;

  private static final int STREAM = 1;

  private final ChainState state;
  private final ChainSpec spec;
  private final int clusters;
  private final int span;
  private final int spans;
  private final Parameters parameters;
  private final LogRising logRising;
  private final WorkerPool pool;
  private final RandomStream[] streams;
  private final GammaBatch[] gammas;
  private final ArrayMath[] maths;
  private final int[][] places;
  private final Histogram[] histograms;
  private final long[][] totals;
  private final double[] draws;
  private final double[][] spanSums;
  private final double[] scale;
  private final LockstepSlice slice = new LockstepSlice(1, 1);

  public CompositionMove(ChainState state) {
    this.state = state;
    spec = state.spec;
    parameters = state.parameters;
    pool = state.pool;
    clusters = spec.clusters();
    logRising = new LogRising(spec.kernels().arrayMath());
    span = Math.max(16, SPAN_ENTRIES / clusters);
    spans = (spec.categories() + span - 1) / span;
    streams = new RandomStream[pool.workers()];
    gammas = new GammaBatch[pool.workers()];
    maths = new ArrayMath[pool.workers()];
    places = new int[pool.workers()][span * clusters];
    histograms = new Histogram[pool.workers()];
    for (int worker = 0; worker < pool.workers(); worker++) {
      streams[worker] = new RandomStream(spec.kernels());
      maths[worker] = spec.kernels().arrayMath();
      gammas[worker] = new GammaBatch(maths[worker]);
      histograms[worker] = new Histogram();
    }
    // The slack keeps two workers' sums off one cache line.
    totals = new long[pool.workers()][clusters + 8];
    draws = new double[spec.categories() * clusters];
    spanSums = new double[spans][clusters];
    scale = new double[clusters];
  }

  /** Draws phi from a flat prior, to start a chain. */
  public void scatter(long key) {
    drawComposition(1, new int[draws.length], key);
  }

  /** A chain with given compositions keeps those now in its parameters. */
  @Override
  public void step(long key, Stage stage) {
    int[] counts = state.tally().categoryCounts;
    observe(counts);
    if (!spec.givenCompositions()) {
      drawConcentration(stage, state.random);
      drawComposition(parameters.concentration, counts, key);
    }
  }

  @Override
  public void record(Draw draw) {
    draw.set(PaperVariables.CONCENTRATION, parameters.concentration);
    draw.offer(PaperVariables.COMPOSITION, parameters::compositionByCluster);
  }

  @Override
  public double logDensity() {
    return spec.givenCompositions()
        ? logChanceGivenComposition(state.tally().categoryCounts)
        : logPosterior(parameters.concentration);
  }

  private void observe(int[] counts) {
    for (int worker = 0; worker < totals.length; worker++) {
      histograms[worker].clear();
      Arrays.fill(totals[worker], 0);
    }
    pool.run(
        spans,
        (index, worker) -> {
          int[] own = places[worker];
          int found =
              maths[worker].listPositive(counts, firstEntry(index), firstEntry(index + 1), own);
          for (int place = 0; place < found; place++) {
            histograms[worker].add(counts[own[place]]);
            totals[worker][own[place] % clusters] += counts[own[place]];
          }
        });
    for (int worker = 1; worker < totals.length; worker++) {
      histograms[0].add(histograms[worker]);
      for (int cluster = 0; cluster < clusters; cluster++) {
        totals[0][cluster] += totals[worker][cluster];
      }
    }
  }

  private int firstEntry(int index) {
    return Math.min(spec.categories(), index * span) * clusters;
  }

  /** Returns the tokens in a cluster, as last observed. */
  public long total(int cluster) {
    return totals[0][cluster];
  }

  private void drawConcentration(Stage stage, RandomStream random) {
    if (spec.fixedConcentration().isPresent() || stage == Stage.SETTLE) {
      return;
    }
    double current = parameters.concentration;
    double here = logPosterior(current);
    double step =
        slice.sampleOne(
            random, stage.tunes(), each -> logPosterior(current * Math.exp(each)) - here);
    parameters.concentration = current * Math.exp(step);
  }

  /** Returns the log chance of the tokens' categories, plus the prior of a log concentration. */
  private double logPosterior(double concentration) {
    if (concentration < LEAST_CONCENTRATION) {
      return Double.NEGATIVE_INFINITY;
    }
    double mass = spec.categories() * concentration;
    double sum = logRising.sum(histograms[0], concentration) + clusters * LogGamma.value(mass);
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum -= LogGamma.value(mass + total(cluster));
    }
    double deviation = Math.log(concentration / PRIOR_MEDIAN) / PRIOR_LOG_SD;
    return spec.fixedConcentration().isEmpty() ? sum - deviation * deviation / 2 : sum;
  }

  /** Returns the log chance of the tokens' categories under the current phi. */
  private double logChanceGivenComposition(int[] counts) {
    int stride = spec.stride();
    double sum = 0;
    for (int at = 0; at < counts.length; at++) {
      if (counts[at] > 0) {
        sum +=
            counts[at] * Math.log(parameters.composition[at / clusters * stride + at % clusters]);
      }
    }
    return sum;
  }

  /** Draws phi from Dirichlet(base + counts). */
  private void drawComposition(double base, int[] counts, long iterationKey) {
    long key = Streams.child(iterationKey, STREAM);
    pool.run(
        spans,
        (index, worker) -> {
          RandomStream random = streams[worker].restart(Streams.child(key, index));
          gammas[worker].draw(
              random, base, counts, firstEntry(index), firstEntry(index + 1), draws);
          sumSpan(index);
        });
    Arrays.fill(scale, 0);
    for (double[] sums : spanSums) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        scale[cluster] += sums[cluster];
      }
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      scale[cluster] = 1 / scale[cluster];
    }
    pool.run(spans, (index, worker) -> normalise(index));
  }

  /** Returns an entry of the last draw before it was floored and rounded. */
  public double exactShare(int category, int cluster) {
    return draws[category * clusters + cluster] * scale[cluster];
  }

  private void sumSpan(int index) {
    double[] sums = spanSums[index];
    Arrays.fill(sums, 0);
    for (int row = firstEntry(index); row < firstEntry(index + 1); row += clusters) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        sums[cluster] += draws[row + cluster];
      }
    }
  }

  private void normalise(int index) {
    int stride = spec.stride();
    float[] composition = parameters.composition;
    int end = Math.min(spec.categories(), (index + 1) * span);
    for (int category = index * span; category < end; category++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        double share = exactShare(category, cluster);
        composition[category * stride + cluster] = (float) (share + CellKernel.FLOOR);
      }
    }
  }

  /**
   * Adds phi to sums laid out as [category * clusters + cluster], times any weights of the
   * categories.
   */
  public void addTo(double[] sums, double[] weights) {
    pool.run(spans, (index, worker) -> addSpan(index, sums, weights));
  }

  private void addSpan(int index, double[] sums, double[] weights) {
    int stride = spec.stride();
    float[] composition = parameters.composition;
    int end = Math.min(spec.categories(), (index + 1) * span);
    for (int category = index * span; category < end; category++) {
      double weight = weights.length == 0 ? 1 : weights[category];
      for (int cluster = 0; cluster < clusters; cluster++) {
        sums[category * clusters + cluster] += weight * composition[category * stride + cluster];
      }
    }
  }

  @Override
  public List<Section> sections() {
    return List.of(Section.ofArrays("concentration", slice.width));
  }

  /** Returns the section of a move that needs {@link #exactShare} after a resume. */
  public Section exactShares() {
    return Section.ofArrays("exact-compositions", draws, scale);
  }
}
