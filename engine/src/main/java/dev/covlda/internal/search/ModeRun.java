package dev.covlda.internal.search;

import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.run.Run;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A search for a high peak. Each round adds a few clusters, lets them settle, merges the cheapest
 * pairs until the number is right again, and keeps the result if it is higher.
 */
public final class ModeRun implements Run {
  static final int MOST_ADDED = 3;

  /** About how many passes a round takes. */
  public static final int PASSES_IN_ROUND = 70;

  private static final int SETTLING_PASSES = 30;
  private static final int PASSES_AFTER_MERGER = 10;

  /** The first climb has half as many clusters again, so that it misses few. */
  private static final double FIRST_EXCESS = 1.5;

  /** The log sd of the noise in a merger's cost, which lets rounds differ. */
  private static final double COST_NOISE = 0.3;

  /** The sampler may rank near peaks otherwise, so recombining keeps several for it to try. */
  private static final int RECOMBINED_PEAKS = 8;

  private static final double BORROWING_CHANCE = 0.5;

  /** So many clusters of other peaks are drawn, and the most novel is borrowed. */
  private static final int OFFERS = 4;

  private final Terrain terrain;
  private final Climber climber;
  private final long key;
  private final List<Peak> parents;
  private final int wanted;
  private final RandomStream random = new RandomStream();
  private final Summits summits;
  private int roundsSinceGain;

  /**
   * Makes a search.
   *
   * @param parents peaks whose clusters it recombines, or none for an independent search
   */
  public ModeRun(Terrain terrain, long key, List<Peak> parents) {
    this.terrain = terrain;
    this.key = key;
    this.parents = parents;
    climber = new Climber(terrain);
    summits = new Summits(terrain, parents.isEmpty() ? 1 : RECOMBINED_PEAKS);
    wanted = terrain.spec().clusters();
  }

  /**
   * Runs so many rounds, or fewer once they have stopped gaining. Returns the highest peaks that
   * differ from the parents, of which an independent search has one.
   */
  public List<Peak> complete(Runner runner, String slot, int rounds) {
    runner.drive(slot, this, rounds);
    return summits.contenders().stream()
        .filter(peak -> parents.stream().noneMatch(peak::sameClusters))
        .toList();
  }

  @Override
  public void begin() {
    random.restart(Streams.child(key, -1));
    if (!parents.isEmpty()) {
      parents.forEach(summits::offer);
      return;
    }
    List<Cluster> first = new ArrayList<>();
    int clusters = (int) Math.ceil(FIRST_EXCESS * wanted);
    while (first.size() < clusters) {
      first.add(Cluster.random(terrain, clusters, random));
    }
    Peak pruned = prune(climber.climb(first, 2 * SETTLING_PASSES));
    summits.offer(climber.climb(pruned.clusters, SETTLING_PASSES));
  }

  @Override
  public void step(long iteration) {
    int patience = parents.isEmpty() ? 2 * (wanted - 2) : wanted * wanted;
    if (roundsSinceGain >= patience) {
      return;
    }
    random.restart(Streams.child(key, iteration));
    List<Cluster> grown = new ArrayList<>(summits.draw(random).clusters);
    for (int left = 1 + random.nextInt(MOST_ADDED); left > 0; left--) {
      grow(grown);
    }
    Peak reached = prune(climber.climb(grown, SETTLING_PASSES));
    roundsSinceGain = summits.offer(reached) ? 0 : roundsSinceGain + 1;
  }

  private void grow(List<Cluster> clusters) {
    if (!parents.isEmpty() && random.nextDouble() < BORROWING_CHANCE) {
      clusters.add(borrow(clusters));
    } else if (random.nextBoolean()) {
      clusters.addAll(clusters.remove(random.nextInt(clusters.size())).split(random));
    } else {
      clusters.add(Cluster.seeded(terrain, clusters, random));
    }
  }

  private Cluster borrow(List<Cluster> own) {
    List<double[]> held = own.stream().map(Cluster::shares).toList();
    List<Cluster> offers = new ArrayList<>();
    while (offers.size() < OFFERS) {
      offers.add(parents.get(random.nextInt(parents.size())).clusters.get(random.nextInt(wanted)));
    }
    return offers.stream()
        .max(Comparator.comparingDouble(offer -> novelty(offer.shares(), held)))
        .orElseThrow();
  }

  private static double novelty(double[] offer, List<double[]> held) {
    return held.stream()
        .mapToDouble(each -> Assignment.totalVariation(offer, each))
        .min()
        .orElseThrow();
  }

  private Peak prune(Peak peak) {
    Peak now = peak;
    while (now.clusters.size() > wanted) {
      List<Cluster> fewer = mergeCheapest(now.clusters);
      now = climber.climb(fewer, fewer.size() == wanted ? SETTLING_PASSES : PASSES_AFTER_MERGER);
    }
    return now;
  }

  private List<Cluster> mergeCheapest(List<Cluster> clusters) {
    double[] sizes = clusters.stream().mapToDouble(Cluster::size).toArray();
    int kept = 0;
    int dropped = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first < sizes.length; first++) {
      for (int second = first + 1; second < sizes.length; second++) {
        double cost =
            clusters.get(first).mergingCost(clusters.get(second), weight(sizes, first, second))
                * StrictMath.exp(COST_NOISE * random.normal());
        if (cost < least) {
          least = cost;
          kept = first;
          dropped = second;
        }
      }
    }
    List<Cluster> fewer = new ArrayList<>(clusters);
    fewer.set(kept, clusters.get(kept).merge(clusters.get(dropped), weight(sizes, kept, dropped)));
    fewer.remove(dropped);
    return fewer;
  }

  private static float weight(double[] sizes, int first, int second) {
    return (float) (sizes[first] / (sizes[first] + sizes[second]));
  }

  @Override
  public String phase(long iteration) {
    return parents.isEmpty() ? "searching for the best clusters" : "combining starts that differ";
  }

  @Override
  public List<Section> sections() {
    return List.of(Section.of("peak", this::write, this::read));
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(roundsSinceGain);
    summits.write(out);
  }

  private void read(DataInput in) throws IOException {
    roundsSinceGain = in.readInt();
    summits.read(in);
  }
}
