package dev.covlda.internal.sampler;

import dev.covlda.Counts;
import dev.covlda.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Units laid out for sampling, shared by all chains. The cut into blocks depends on the data alone,
 * never on the number of threads. A {@link TokenSweep} is checkpointed in this layout, so changing
 * the cut or the order of cells needs a new checkpoint format and a migration.
 */
public final class Shard implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int MAX_BLOCK_UNITS = 512;

  /** A unit's rates cost about as much as this many cells. */
  private static final int UNIT_COST = 8;

  final Block[] blocks;
  final Panel[] panels;
  private final int units;
  private final int categories;
  private final int terms;
  private final long tokens;
  private final int cells;

  /** Lays out a table, whose design must have a row for each unit. */
  public Shard(Counts counts, Design design, Scaling scaling) {
    if (design.units() != counts.units()) {
      throw new IllegalArgumentException(
          "the counts have " + counts.units() + " units but the design has " + design.units());
    }
    units = counts.units();
    categories = counts.categories();
    terms = scaling.terms();
    tokens = counts.tokens();
    cells = counts.cells();
    // A block's rates should stay in the cache. But each block reads all compositions, and when
    // those do not fit either, longer blocks share that cost among more cells.
    int mostUnits = Math.max(128, Math.min(MAX_BLOCK_UNITS, categories / 64));
    long mostCost = Math.max(16_384, 2L * categories);
    // Enough blocks to balance threads, each long enough to fill the kernels' batches.
    long target = Math.max(1024, Math.min(mostCost, (cells + (long) UNIT_COST * units) / 16));
    List<Block> cut = new ArrayList<>();
    for (int first = 0, end = 1; first < units; end++) {
      long cost =
          counts.firstCell(end) - counts.firstCell(first) + (long) UNIT_COST * (end - first);
      if (end == units || cost >= target || end - first == mostUnits) {
        cut.add(new Block(counts, design, scaling, first, end));
        first = end;
      }
    }
    blocks = cut.toArray(new Block[0]);
    panels = Panel.cut(design, scaling);
  }

  public int units() {
    return units;
  }

  public int categories() {
    return categories;
  }

  public int terms() {
    return terms;
  }

  public long tokens() {
    return tokens;
  }

  public int cells() {
    return cells;
  }
}
