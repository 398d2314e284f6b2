package dev.covlda.internal.layout;

import dev.covlda.Counts;
import dev.covlda.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Units laid out for sampling, shared by all chains. The cut into blocks depends on the data alone,
 * never on the number of threads. The collapsed kernel's tokens are checkpointed in this layout, so
 * changing the cut or the order of cells needs a new checkpoint format and a migration.
 */
public final class Shard implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MAX_BLOCK_UNITS = 512;

  /** A unit's rates cost about as much as this many cells. */
  private static final int UNIT_COST = 8;

  public final Block[] blocks;
  public final Terms terms;
  public final RowTable rows;

  /** None on Spark, which cannot send them. */
  public final List<TermLayout> randomTerms;

  /** For each category, its tokens and its cells that are not zero. */
  public final int[] categoryTokens;

  public final int[] categoryCells;

  private final int units;
  private final int categories;

  /**
   * Lays out a table, whose design must have a row for each unit.
   *
   * @param separateTotals whether each unit will have an offset of its own in each chain
   */
  public Shard(Counts counts, Design design, Scaling scaling, boolean separateTotals) {
    // A block's rates should stay in the cache. But each block reads all compositions, and when
    // those do not fit either, longer blocks share that cost among more cells. On a narrow table
    // they are a few percent slower.
    this(
        counts,
        design,
        scaling,
        separateTotals,
        Math.max(128, Math.min(MAX_BLOCK_UNITS, counts.categories() / 64)));
  }

  /** Lays it out in blocks of at most so many units. */
  public Shard(
      Counts counts, Design design, Scaling scaling, boolean separateTotals, int mostUnits) {
    if (design.units() != counts.units()) {
      throw new IllegalArgumentException(
          "the counts have " + counts.units() + " units but the design has " + design.units());
    }
    units = counts.units();
    categories = counts.categories();

    int cells = counts.cells();

    long mostCost = Math.max(16_384, 2L * categories);
    // Enough blocks to balance threads, each long enough to fill the kernels' batches.
    long target = Math.max(1024, Math.min(mostCost, (cells + (long) UNIT_COST * units) / 16));
    terms = Terms.of(design, scaling);
    List<Block> cut = new ArrayList<>();
    for (int first = 0, end = 1; first < units; end++) {
      long cost =
          counts.firstCell(end) - counts.firstCell(first) + (long) UNIT_COST * (end - first);
      if (end == units || cost >= target || end - first == mostUnits) {
        cut.add(new Block(counts, design, terms, first, end));
        first = end;
      }
    }
    blocks = cut.toArray(new Block[0]);
    randomTerms =
        design.randomTerms().stream().map(term -> new TermLayout(term, design, scaling)).toList();
    rows = RowTable.of(design, terms, !separateTotals && randomTerms.isEmpty());
    categoryTokens = IntStream.range(0, categories).map(counts::categoryTotal).toArray();
    categoryCells = new int[categories];
    IntStream.range(0, cells).forEach(cell -> categoryCells[counts.category(cell)]++);
  }

  public int units() {
    return units;
  }

  public int categories() {
    return categories;
  }
}
