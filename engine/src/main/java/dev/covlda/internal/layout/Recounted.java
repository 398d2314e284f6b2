package dev.covlda.internal.layout;

import dev.covlda.Counts;

/** A table with other counts in its cells. */
public final class Recounted {
  private Recounted() {}

  /** Gives each cell a new count. Cells that fall to zero are squeezed out of that array. */
  public static Counts of(Counts source, int[] count) {
    int[] firstCell = new int[source.units() + 1];
    int[] category = new int[count.length];
    int cells = 0;
    for (int unit = 0; unit < source.units(); unit++) {
      for (int cell = source.firstCell(unit); cell < source.firstCell(unit + 1); cell++) {
        if (count[cell] > 0) {
          category[cells] = source.category(cell);
          count[cells++] = count[cell];
        }
      }
      firstCell[unit + 1] = cells;
    }
    return Counts.wrapSparse(source.categories(), firstCell, category, count)
        .withNames(source.unitNames(), source.categoryNames());
  }
}
