package dev.covlda.internal.search;

import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.run.Run;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * A search for a high peak. Each round varies a peak that it holds, climbs from there, and keeps
 * the result if it is high enough.
 */
public final class ModeRun implements Run {
  /** About how many passes a round takes. */
  public static final int PASSES_IN_ROUND = 60;

  /** The sampler may rank near peaks otherwise, so recombining keeps several for it to try. */
  private static final int RECOMBINED_PEAKS = 6;

  private static final double CROSSING_CHANCE = 0.7;

  private final Climber climber;
  private final Variations variations;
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
    this.key = key;
    this.parents = parents;
    climber = new Climber(terrain);
    variations = new Variations(terrain, climber, random);
    summits = new Summits(terrain, parents.isEmpty() ? 1 : RECOMBINED_PEAKS);
    wanted = terrain.spec().clusters();
  }

  /**
   * Runs so many rounds, or fewer once they have stopped gaining. Returns the highest peaks, of
   * which an independent search has one.
   */
  public List<Peak> complete(Runner runner, String slot, int rounds) {
    runner.drive(slot, this, rounds);
    return summits.contenders();
  }

  @Override
  public void begin() {
    random.restart(Streams.child(key, -1));
    if (parents.isEmpty()) {
      summits.offer(climber.finish(variations.fresh(), Double.NEGATIVE_INFINITY));
    } else {
      parents.forEach(summits::offer);
    }
  }

  @Override
  public void step(long iteration) {
    int patience = parents.isEmpty() ? 2 * (wanted - 2) : wanted * wanted;
    if (roundsSinceGain >= patience) {
      return;
    }
    random.restart(Streams.child(key, iteration));
    Peak from = summits.draw(random);
    Peak reached = climber.finish(vary(from), summits.bar(from));
    roundsSinceGain = summits.offer(reached) ? 0 : roundsSinceGain + 1;
  }

  /**
   * Crossing gains the most for its passes, but only the others bring clusters that no peak has.
   */
  private List<Cluster> vary(Peak peak) {
    if (parents.isEmpty()) {
      return variations.regrown(peak);
    }
    List<Peak> donors = random.nextBoolean() ? parents : summits.all();
    Peak donor = donors.get(random.nextInt(donors.size()));
    if (peak.sameClusters(donor)) {
      return variations.regrown(peak);
    }
    return random.nextDouble() < CROSSING_CHANCE
        ? variations.crossed(peak, donor)
        : variations.replaced(peak, donor);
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
