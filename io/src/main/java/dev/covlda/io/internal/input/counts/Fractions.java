package dev.covlda.io.internal.input.counts;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Values that are not whole. One of them says little, so they are rounded as they come and judged
 * together at the end: only estimated counts may be rounded, and only under --round.
 */
public final class Fractions {
  private static final double PERCENT = 100;
  private static final double PER_MILLION = 1e6;

  /** The total to which single-cell tools scale each cell. */
  private static final double PER_TEN_THOUSAND = 1e4;

  private final Source source;
  private final DoubleArrayList rowRests = new DoubleArrayList();
  private final DoubleArrayList columnRests = new DoubleArrayList();
  private final IntArrayList perColumn = new IntArrayList();
  private String first = "";
  private long seen;
  private long roundedToZero;
  private double largest;
  private boolean manyDecimals;

  /** A place in a file, and the text there. */
  public record Cell(String place, String text) {}

  public Fractions(Source source) {
    this.source = source;
  }

  /** Returns the count to keep for a value, or refuses one that no rounding makes a count. */
  public int count(double value, int row, int column, Supplier<Cell> where) {
    int whole = WholeNumbers.of(value);
    if (whole >= 0) {
      return whole;
    }
    boolean fraction = value > 0 && value < Integer.MAX_VALUE;
    if (!fraction || seen == 0) {
      Cell cell = where.get();
      if (!fraction) {
        throw new InputException(cell.place + ": " + WholeNumbers.problem(cell.text, value));
      }
      first = cell.place + ": " + Names.quote(cell.text) + " is not a whole number.";
    }
    int rounded = (int) Math.rint(value);
    seen++;
    roundedToZero += rounded == 0 ? 1 : 0;
    largest = Math.max(largest, value);
    manyDecimals |= Math.abs(10 * value - Math.rint(10 * value)) > 1e-4;
    add(rowRests, row, value - rounded);
    add(columnRests, column, value - rounded);
    while (perColumn.size() <= column) {
      perColumn.add(0);
    }
    perColumn.elements()[column]++;
    return rounded;
  }

  /** Reads a word of a sparse format. Fortran writes 1.0D+00 for 1.0E+00. */
  public int count(Row line, int word, int row, int column) {
    int count = line.digits(word);
    if (count >= 0) {
      return count;
    }
    String text = line.raw(word);
    double value =
        Numbers.parse(
            text.replace(',', '?').replace('D', 'E').replace('d', 'e'),
            InputSettings.Decimal.POINT);
    return count(value, row, column, () -> new Cell(source + ", line " + line.line(), text));
  }

  private static void add(DoubleArrayList sums, int place, double amount) {
    while (sums.size() <= place) {
      sums.add(0);
    }
    sums.elements()[place] += amount;
  }

  /** Returns the few columns that hold all the fractions, as measurements among counts would. */
  public int[] measurements(SparseRows cells) {
    int[] some =
        IntStream.range(0, perColumn.size()).filter(c -> perColumn.getInt(c) > 0).toArray();
    boolean typical =
        IntStream.of(some)
            .allMatch(c -> perColumn.getInt(c) > 1 && 4L * perColumn.getInt(c) >= cells.rows());
    return typical && 2 * some.length <= cells.columns() ? some : new int[0];
  }

  /** Refuses the fractions, or notes that they were rounded. Returns the cells. */
  public SparseRows check(SparseRows cells) {
    return check(cells, "");
  }

  /**
   * Does as {@link #check(SparseRows)}.
   *
   * @param cause what the table's layout shows the fractions to be; or empty
   */
  public SparseRows check(SparseRows cells, String cause) {
    if (seen == 0) {
      return cells;
    }
    cells.forEach((row, column, count) -> largest = Math.max(largest, count));
    if (largest <= 1 || sumsTo(cells, 1, 0.01) || sumsTo(cells, PERCENT, 0.005)) {
      throw new InputException(first + WholeNumbers.RELATIVE);
    } else if (!source.reading().settings().round) {
      throw new InputException(first + " " + (cause.isEmpty() ? cause(cells) : cause));
    }
    source.note(
        "rounded " + Names.amount(seen, "estimated count") + " to the nearest whole number.");
    return cells;
  }

  private String cause(SparseRows cells) {
    long whole = cells.cells() - (seen - roundedToZero);
    if (largest <= PERCENT && !manyDecimals) {
      return "The table may hold cover values or percentages, which are not counts. Give counts of individuals or hits, or 1 for present and 0 for absent.";
    } else if (10 * whole < seen
        || sumsTo(cells, PER_MILLION, 1e-4)
        || sumsTo(cells, PER_TEN_THOUSAND, 1e-4)) {
      return "The values look scaled or transformed. Give the raw counts that they came from.";
    }
    return "If these are estimated counts, as from salmon, kallisto or RSEM, give --round.";
  }

  private boolean sumsTo(SparseRows cells, double target, double tolerance) {
    return sumsTo(cells.rowTotals(), rowRests, target, tolerance)
        || sumsTo(cells.columnTotals(), columnRests, target, tolerance);
  }

  private static boolean sumsTo(
      long[] totals, DoubleArrayList rests, double target, double tolerance) {
    return IntStream.range(0, totals.length)
        .mapToDouble(i -> totals[i] + (i < rests.size() ? rests.getDouble(i) : 0))
        .allMatch(sum -> sum == 0 || Math.abs(sum / target - 1) < tolerance);
  }
}
