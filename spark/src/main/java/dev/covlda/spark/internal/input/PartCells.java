package dev.covlda.spark.internal.input;

import dev.covlda.Counts;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.List;

/** Some units' counts, as the sparse rows that {@link Counts#wrapSparse} takes. */
record PartCells(int[] firstCell, int[] category, int[] count) implements Serializable {
  Counts counts(int categories) {
    return Counts.wrapSparse(categories, firstCell, category, count);
  }

  long[] categoryTotals(int categories) {
    long[] totals = new long[categories];
    for (int cell = 0; cell < count.length; cell++) {
      totals[category[cell]] += count[cell];
    }
    return totals;
  }

  PartCells select(int[] units) {
    Builder selected = new Builder();
    for (int unit : units) {
      selected.addUnit(this, unit);
    }
    return selected.build();
  }

  static PartCells join(List<PartCells> parts) {
    Builder joined = new Builder();
    for (PartCells part : parts) {
      for (int unit = 0; unit + 1 < part.firstCell.length; unit++) {
        joined.addUnit(part, unit);
      }
    }
    return joined.build();
  }

  static final class Builder {
    private final IntArrayList firstCell = IntArrayList.of(0);
    private final IntArrayList category = new IntArrayList();
    private final IntArrayList count = new IntArrayList();

    /** Adds tokens to the open unit, by ascending category. */
    void add(int column, int tokens) {
      int last = category.size() - 1;
      if (last >= firstCell.topInt() && category.getInt(last) == column) {
        count.set(last, count.getInt(last) + tokens);
      } else if (tokens > 0) {
        category.add(column);
        count.add(tokens);
      }
    }

    void endUnit() {
      firstCell.add(category.size());
    }

    private void addUnit(PartCells source, int unit) {
      for (int cell = source.firstCell[unit]; cell < source.firstCell[unit + 1]; cell++) {
        add(source.category[cell], source.count[cell]);
      }
      endUnit();
    }

    PartCells build() {
      return new PartCells(firstCell.toIntArray(), category.toIntArray(), count.toIntArray());
    }
  }
}
