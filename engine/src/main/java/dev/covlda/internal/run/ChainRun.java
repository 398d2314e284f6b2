package dev.covlda.internal.run;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.SnapshotSchedule;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.store.Checkpoints;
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
  private final String slot;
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
   * Where a chain comes from. It has either a trial or given compositions.
   *
   * @param trials the slot of the trial, or of the earlier round, that it continues
   * @param givenCompositions the stored draws of a two-stage method
   */
  public record Origin(int clusters, List<String> trials, float[][] givenCompositions, Pace pace) {}

  /** The draws rest on the chain's number and its round, and not on the slot that keeps them. */
  public ChainRun(
      ChainFactory factory, Origin origin, RunStore store, int id, String slot, WorkerPool pool) {
    this.origin = origin;
    this.store = store;
    this.slot = slot;
    settings = factory.settings();
    int round = origin.pace.round();
    key = factory.key(RunStore.chainSlot(id) + (round == 0 ? "" : "-round-" + round));
    List<String> slots = Stream.concat(Stream.of(slot), origin.trials.stream()).toList();
    ChainSpec spec = factory.regression(origin.clusters, store, slots);
    chain = factory.open(slot, origin.pace.intense() ? spec.withHamiltonianPeriod(1) : spec, pool);
    series = new ChainSeries(chain.variables());
    layout = series.layout();
    draw = new Draw(layout);
    rowBytes = ByteBuffer.allocate(Double.BYTES * layout.columns());
    mean = new CompositionMean(origin.clusters, factory.counts().categories());
  }

  /** Fills this chain's empty slot from one in which the same chain has run. */
  public void takeOver(String from) {
    long iterations = Checkpoints.load(store, from, sections()).orElseThrow().iterations();
    series.copy(store, from, slot);
    Checkpoints.save(store, slot, iterations, sections());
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
    boolean keep = iteration + 1 == origin.pace.length(settings, log.draws + 1);
    chain.step(stepKey, keep ? Stage.KEEP : Stage.SKIP);
    if (keep) {
      keepDraw();
    }
    log.add(chain.state, System.nanoTime() - began);
  }

  private boolean warming(long iteration) {
    return iteration < origin.pace.length(settings, 0);
  }

  private void keepDraw() {
    chain.record(draw);
    rowBytes.clear().asDoubleBuffer().put(draw.row());
    ChainSeries.rows(store, slot, layout).append(rowBytes);
    for (DrawVariable variable : series.large()) {
      if (new SnapshotSchedule(variable.mostKept()).stores(log.draws)) {
        ChainSeries.snapshots(store, slot, variable).append(draw.bytes(variable));
      }
    }
    mean.add(chain);
    log.draws++;
  }

  @Override
  public String phase(long iteration) {
    if (origin.pace.round() > 0) {
      return "sampling longer, as the chains mix slowly";
    }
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
