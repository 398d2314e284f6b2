package dev.covlda.internal.run;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.SnapshotSchedule;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One of the fit's chains: the rest of warm-up, then draws. */
public final class ChainRun implements Run {
  private final Settings settings;
  private final RunStore store;
  private final int id;
  private final long key;
  private final Origin origin;
  private final Chain chain;
  private final ChainSeries series;
  private final DrawLayout layout;
  private final Draw draw;
  private final ByteBuffer rowBytes;
  private final ChainLog log = new ChainLog();
  private final CompositionMean mean;

  /**
   * Where a chain comes from: one of these two is empty.
   *
   * @param trials the slot of the trial that it continues
   * @param givenCompositions the stored draws of a two-stage method
   */
  public record Origin(int clusters, List<String> trials, float[][] givenCompositions) {}

  public ChainRun(ChainFactory factory, Origin origin, RunStore store, int id, WorkerPool pool) {
    this.origin = origin;
    this.store = store;
    this.id = id;
    settings = factory.settings();
    String slot = RunStore.chainSlot(id);
    key = factory.key(slot);
    List<String> slots = Stream.concat(Stream.of(slot), origin.trials.stream()).toList();
    chain = factory.open(slot, factory.regression(origin.clusters, store, slots), pool);
    series = new ChainSeries(chain.variables());
    layout = series.layout();
    draw = new Draw(layout);
    rowBytes = ByteBuffer.allocate(Double.BYTES * layout.columns());
    mean = new CompositionMean(origin.clusters, factory.counts().categories());
  }

  /** Returns a chain's iterations up to and including a number of draws. */
  public static long length(Settings settings, int draws) {
    int warmup = Math.max(0, settings.get(Settings.WARMUP) - settings.startLength());
    return warmup + (long) draws * settings.get(Settings.THIN);
  }

  @Override
  public void begin() {
    if (origin.trials.isEmpty()) {
      chain.startFrom(origin.givenCompositions[0], Streams.child(key, -1));
    } else {
      Trial.handOver(store, origin.trials.get(0), chain);
    }
  }

  @Override
  public void step(long iteration) {
    long began = System.nanoTime();
    long stepKey = Streams.child(key, iteration);
    float[][] given = origin.givenCompositions;
    if (given.length > 0) {
      chain.state.parameters.setComposition(
          given[Math.floorMod(Streams.child(stepKey, -1), given.length)]);
    }
    if (warming(iteration)) {
      chain.step(stepKey, Stage.ADAPT);
      return;
    }
    boolean keep = iteration + 1 == length(settings, log.draws + 1);
    chain.step(stepKey, keep ? Stage.KEEP : Stage.SKIP);
    if (keep) {
      keepDraw();
    }
    log.add(chain.state, System.nanoTime() - began);
  }

  private boolean warming(long iteration) {
    return iteration < length(settings, 0);
  }

  private void keepDraw() {
    chain.record(draw);
    rowBytes.clear().asDoubleBuffer().put(draw.row());
    ChainSeries.rows(store, id, layout).append(rowBytes);
    for (DrawVariable variable : series.large()) {
      if (new SnapshotSchedule(variable.mostKept()).stores(log.draws)) {
        ChainSeries.snapshots(store, id, variable).append(draw.bytes(variable));
      }
    }
    mean.add(chain);
    log.draws++;
  }

  @Override
  public String phase(long iteration) {
    return warming(iteration) ? "warm-up" : "sampling";
  }

  /** What pooling reads comes first. */
  @Override
  public List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    sections.add(log.section(chain.arithmetic));
    sections.add(series.section());
    sections.add(mean.section().when(() -> log.draws > 0));
    sections.add(UnitMeans.section(chain.state.units::means).when(() -> log.draws > 0));
    sections.addAll(chain.sections());
    return sections;
  }
}
