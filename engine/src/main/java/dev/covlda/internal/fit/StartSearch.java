package dev.covlda.internal.fit;

import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.search.ModeRun;
import dev.covlda.internal.search.Peak;
import dev.covlda.internal.search.Terrain;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What --starts auto does: it adds starts until they keep finding one mode. If they never do, it
 * recombines them. The search only proposes where trials begin, and their log-likelihood ranks
 * them.
 */
final class StartSearch {
  /** So many starts are added at a time. */
  static final int BATCH = 4;

  /** These begin at random, and show the scales that the search then uses. */
  private static final int SCOUTS = 2;

  /**
   * Starts agree once this share of them is in the best mode. Where modes compete, the one that
   * they find most often need not be the best, so a bare majority would not do.
   */
  private static final double AGREEMENT = 0.75;

  /** The last search that recombines peaks is so many times as long as the others. */
  private static final int LAST_SEARCH = 4;

  /** The independent starts, and the start that the chains continue, which may not be one. */
  record Found(Starts independent, Trial.Outcome chosen) {}

  private record Start(Trial.Outcome outcome, @Nullable Peak peak) {}

  private final ChainFactory factory;
  private final int clusters;
  private final Runner runner;
  private final WorkLimit limit;
  private final int length;
  private final List<Trial.Outcome> outcomes = new ArrayList<>();
  private final List<Peak> peaks = new ArrayList<>();

  StartSearch(ChainFactory factory, int clusters, Runner runner) {
    this.factory = factory;
    this.clusters = clusters;
    this.runner = runner;
    limit = new WorkLimit(factory, clusters);
    length = factory.settings().startLength();
  }

  /** The first start begins at the hint, if there is one. */
  Found run(double @Nullable [][] hint) {
    outcomes.addAll(
        runner.inParallel(
            SCOUTS, (index, pool) -> trial("start-" + index, index == 0 ? hint : null, pool)));
    Terrain terrain =
        limit.rounds() == 0
            ? null
            : Terrain.of(factory, clusters, new Starts(outcomes).best().scales());
    add(BATCH - SCOUTS, terrain);
    while (!agreed() && outcomes.size() < limit.starts()) {
      int more = Math.min(BATCH, limit.starts() - outcomes.size());
      runner.plan((long) more * length);
      add(more, terrain);
    }
    List<Trial.Outcome> combined = terrain == null || agreed() ? List.of() : combine(terrain);
    Starts all = new Starts(Stream.concat(outcomes.stream(), combined.stream()).toList());
    return new Found(new Starts(outcomes), all.bestByMode());
  }

  private boolean agreed() {
    Starts starts = new Starts(outcomes);
    return starts.inModeOf(starts.bestByMode()).size()
        >= Math.max(BATCH, AGREEMENT * outcomes.size());
  }

  private void add(int count, @Nullable Terrain terrain) {
    int first = outcomes.size();
    runner.plan((long) count * limit.rounds());
    for (Start start :
        runner.inParallel(count, (index, pool) -> start(first + index, terrain, pool))) {
      outcomes.add(start.outcome);
      if (start.peak != null) {
        peaks.add(start.peak);
      }
    }
  }

  private Start start(int number, @Nullable Terrain terrain, WorkerPool pool) {
    Peak peak =
        terrain == null
            ? null
            : search(terrain, "peak-" + number, List.of(), limit.rounds()).get(0);
    return new Start(
        trial("start-" + number, peak == null ? null : peak.composition(), pool), peak);
  }

  /**
   * One long search soon holds only variants of one peak. So several short ones recombine the
   * starts apart, and a last one recombines theirs.
   */
  private List<Trial.Outcome> combine(Terrain terrain) {
    int rounds = limit.combiningRounds() / (BATCH + LAST_SEARCH);
    runner.plan((long) rounds * (BATCH + LAST_SEARCH));
    List<Peak> parents = new ArrayList<>(peaks);
    runner
        .inParallel(
            BATCH, (index, pool) -> search(terrain, "peak-combined-" + index, peaks, rounds))
        .forEach(parents::addAll);
    List<Peak> novel =
        search(terrain, "peak-combined", parents, LAST_SEARCH * rounds).stream()
            .filter(peak -> peaks.stream().noneMatch(peak::sameClusters))
            .toList();
    int count = Math.min(novel.size(), limit.starts() / BATCH);
    runner.plan((long) count * length);
    return runner.inParallel(
        count, (index, pool) -> trial("combined-" + index, novel.get(index).composition(), pool));
  }

  private List<Peak> search(Terrain terrain, String slot, List<Peak> parents, int rounds) {
    return new ModeRun(terrain, factory.key(slot), parents).complete(runner, slot, rounds);
  }

  private Trial.Outcome trial(String slot, double @Nullable [][] first, WorkerPool pool) {
    // The mean of half a trial has far less noise than the gap between two modes.
    Trial.Orders orders = new Trial.Orders(slot, "starts", length, first, false, length / 2);
    return Trial.ofRegression(factory, clusters, orders, runner.store(), pool).complete(runner);
  }
}
