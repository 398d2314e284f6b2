package dev.covlda.internal.run;

import dev.covlda.StickBreakingFit;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The model without covariates: trial starts for half its iterations, then draws from the best. */
public final class StickBreakingRun implements Run {
  public static final long STORED_BYTES = 32L << 20;

  private static final String SLOT = "stick-draws";
  private static final String SERIES = "composition";
  private static final String PHASE = "stick-breaking";

  private final RunStore store;
  private final String start;
  private final ChainSpec spec;
  private final long key;
  private final int storeEvery;
  private final boolean keepUnits;

  private final Chain chain;
  private final CompositionMean mean;

  private StickBreakingRun(
      ChainFactory factory, RunStore store, String start, boolean keepUnits, WorkerPool pool) {
    this.store = store;
    this.start = start;
    this.keepUnits = keepUnits;
    spec = factory.stickBreaking();
    key = factory.key(SLOT);
    long room = Math.max(10, STORED_BYTES / recordBytes(spec));
    storeEvery = (int) ((drawLength(factory.settings()) + room - 1) / room);
    chain = factory.open(SLOT, spec, pool);
    mean = new CompositionMean(spec.clusters(), spec.categories());
  }

  public static int startLength(Settings settings) {
    return settings.get(Settings.STICK_ITERATIONS) / 2;
  }

  public static int drawLength(Settings settings) {
    return settings.get(Settings.STICK_ITERATIONS) - startLength(settings);
  }

  public static List<Trial.Outcome> runStarts(ChainFactory factory, Runner runner) {
    return runner.inParallel(
        factory.settings().fixedStarts(),
        (index, pool) ->
            new Trial(
                    factory,
                    factory.stickBreaking(),
                    new Trial.Orders(
                        "stick-start-" + index,
                        PHASE,
                        startLength(factory.settings()),
                        null,
                        false),
                    pool)
                .complete(runner));
  }

  /** Continues a start, storing draws of the compositions. */
  public static StickBreakingRun runDraws(
      ChainFactory factory, Runner runner, String start, boolean keepUnits) {
    return runner
        .inParallel(
            1,
            (index, pool) -> {
              StickBreakingRun run =
                  new StickBreakingRun(factory, runner.store(), start, keepUnits, pool);
              runner.drive(SLOT, run, drawLength(factory.settings()));
              return run;
            })
        .get(0);
  }

  /** Returns whether the store holds all the draws. */
  public static boolean finished(Settings settings, RunStore store) {
    return Checkpoints.iterations(store, SLOT) == drawLength(settings);
  }

  /** Returns every stored draw of some clusters, each as [cluster * categories + category]. */
  public static float[][] storedDraws(ChainFactory factory, RunStore store, int[] clusters) {
    ChainSpec spec = factory.stickBreaking();

    RunStore.Series series = store.series(SLOT, SERIES, recordBytes(spec));
    ByteBuffer record = ByteBuffer.allocate(recordBytes(spec));
    int categories = spec.categories();
    float[][] draws = new float[(int) series.size()][clusters.length * categories];
    for (int draw = 0; draw < draws.length; draw++) {
      series.read(draw, record.clear());
      for (int cluster = 0; cluster < clusters.length; cluster++) {
        record
            .clear()
            .asFloatBuffer()
            .get(clusters[cluster] * categories, draws[draw], cluster * categories, categories);
      }
    }
    return draws;
  }

  /** Returns the fewest clusters that hold a share of the tokens. */
  public static int clustersHolding(double share, double[] shares) {
    int[] order = Ranking.decreasing(shares);
    double held = 0;
    int clusters = 0;
    while (clusters < order.length && held < share - 1e-12) {
      held += shares[order[clusters++]];
    }
    return clusters;
  }

  private static int recordBytes(ChainSpec spec) {
    return Float.BYTES * spec.clusters() * spec.categories();
  }

  public double[] shares() {
    return mean.shares();
  }

  /** Returns the public result of a run that kept its units. */
  public StickBreakingFit result(int unitCount, double share) {
    int[] order = Ranking.decreasing(shares());
    double[] sorted = Arrays.stream(order).mapToDouble(cluster -> shares()[cluster]).toArray();
    return new Result(
        sorted,
        clustersHolding(share, sorted),
        order,
        mean.composition(),
        chain.state.units.means(),
        unitCount);
  }

  private record Result(
      double[] sorted,
      int clustersByShare,
      int[] order,
      double[][] compositions,
      UnitMeans means,
      int units)
      implements StickBreakingFit {
    @Override
    public double[] shares() {
      return sorted.clone();
    }

    @Override
    public double[] composition(int cluster) {
      return compositions[order[cluster]].clone();
    }

    @Override
    public double[] proportions(int unit) {
      int first = Objects.checkIndex(unit, units) * order.length;
      return Arrays.stream(order)
          .mapToDouble(cluster -> means.rateShare(first + cluster))
          .toArray();
    }
  }

  @Override
  public void begin() {
    Trial.handOver(store, start, chain);
  }

  @Override
  public void step(long iteration) {
    chain.step(Streams.child(key, iteration), keepUnits ? Stage.KEEP : Stage.SKIP);
    mean.add(chain);
    if (!keepUnits && iteration % storeEvery == 0) {
      ByteBuffer record = ByteBuffer.allocate(recordBytes(spec));
      record.asFloatBuffer().put(chain.state.parameters.compositionByCluster());
      store.series(SLOT, SERIES, recordBytes(spec)).append(record);
    }
  }

  @Override
  public String phase(long iteration) {
    return PHASE;
  }

  @Override
  public List<Section> sections() {
    List<Section> sections = chain.sections();
    sections.add(mean.section());
    sections.add(UnitMeans.section(chain.state.units::means).when(() -> keepUnits));
    return sections;
  }
}
