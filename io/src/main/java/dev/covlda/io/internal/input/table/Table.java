package dev.covlda.io.internal.input.table;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A delimited text or a sheet: a header, a sample of rows to judge by, and then all rows in a
 * stream.
 */
public final class Table implements Rows {
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_WEIGHT = 4_000_000;
  private static final int FEWEST_SAMPLE_ROWS = 12;
  private static final char SHEET = '\0';

  private final Source source;
  private final Rows rows;
  private final char delimiter;
  private final List<Row> sample = new ArrayList<>();
  private final Row headerRow;
  private final List<String> header = new ArrayList<>();
  private final int[] spacers;
  private boolean headerless;
  private int replayed;
  private long comments;

  private Table(Source source, Rows rows, char delimiter) {
    this.source = source;
    this.rows = rows;
    this.delimiter = delimiter;
    List<Row> first = firstRows();
    int headerIndex = HeaderFinder.find(first);
    headerRow = first.get(headerIndex);
    noteSkipped(first.subList(0, headerIndex));
    int extent = headerRow.extent();
    header.addAll(headerRow.texts().subList(0, extent));
    first.stream().skip(headerIndex + 1L).filter(row -> !isComment(row)).forEach(sample::add);
    if (hasRowNames()) {
      header.add(0, "");
    }
    // An unnamed last column may still hold values, such as the ids.
    int widest = sample.stream().mapToInt(Row::extent).max().orElse(0);
    while (header.size() < (isSheet() ? widest : Math.min(widest, headerRow.size()))) {
      header.add("");
    }
    spacers = IntStream.range(0, header.size()).filter(this::isSpacer).toArray();
    sample.forEach(this::checkShape);
  }

  /**
   * Opens a table.
   *
   * @param sheetFlag the flag that names a workbook's sheet
   */
  public static Table open(Source source, @Nullable String sheet, String sheetFlag) {
    if (source.kind() == Source.Kind.WORKBOOK) {
      return new Table(source, new SheetRows(source, sheet, sheetFlag), SHEET);
    }
    String head = source.kind() == Source.Kind.TEXT ? source.head(100) : "\1";
    if (head.chars().filter(c -> c > 0 && c < '\t').count() * 200 > head.length()) {
      throw source.error("this is not a table in text. Save it as CSV, TSV or xlsx.");
    }
    char delimiter = Delimiters.detect(head);
    return new Table(source, new DelimitedRows(source, head, delimiter), delimiter);
  }

  private List<Row> firstRows() {
    List<Row> first = new ArrayList<>();
    long weight = 0;
    while (first.size() < FEWEST_SAMPLE_ROWS
        || (first.size() < SAMPLE_ROWS && weight < SAMPLE_WEIGHT)) {
      Row row = rows.next();
      if (row == null) {
        break;
      }
      if (row.extent() > 0) {
        first.add(row.copy());
        weight += row.weight();
      }
    }
    if (first.isEmpty()) {
      throw source.error("the file is empty.");
    }
    return first;
  }

  private void noteSkipped(List<Row> above) {
    List<String> skipped =
        above.stream()
            .map(row -> String.join(" ", row.texts()).strip())
            .filter(
                text ->
                    !text.startsWith("#") && !text.startsWith("sep=") && !text.startsWith("```"))
            .toList();
    if (!skipped.isEmpty()) {
      source.note(
          "took "
              + lineWord()
              + " "
              + headerRow.line()
              + " as the header, and skipped "
              + Names.some(skipped, 2)
              + " above it.");
    }
  }

  /** R's write.table names every column but the first. */
  private boolean hasRowNames() {
    return !isSheet()
        && 2 * sample.stream().filter(row -> row.size() == headerRow.size() + 1).count()
            > sample.size()
        && sample.stream().allMatch(row -> row.size() > headerRow.size())
        && sample.stream().anyMatch(row -> !row.isBlank(headerRow.size()));
  }

  private boolean isSpacer(int column) {
    return header.get(column).isEmpty() && sample.stream().allMatch(row -> row.isBlank(column));
  }

  /** An id may start with #, so a comment must also be short, or be in a file of QIIME's kind. */
  private boolean isComment(Row row) {
    boolean comment = false;
    if (row.startsWith(0, '#')) {
      String first = row.text(0);
      comment =
          first.startsWith("#q2:")
              || (headerRow.startsWith(0, '#') && headerRow.text(0).length() > 1)
              || (first.startsWith("# ") && row.filled() < Math.max(2, header.size()))
              || (!isSheet() && row.size() < header.size());
      comments += comment && !first.startsWith("#q2:") ? 1 : 0;
    }
    return comment || (row.startsWith(0, '`') && row.is(0, "```"));
  }

  private void checkShape(Row row) {
    int width = header.size();
    if (row.size() < width ? !isSheet() : row.extent() > width) {
      throw new InputException(
          (place(row.line())
                  + ": the row has "
                  + amount(row.size() < width ? row.size() : row.extent(), "cell"))
              + (", but the header ("
                  + lineWord()
                  + " "
                  + headerRow.line()
                  + ") has "
                  + width
                  + ". ")
              + (row.size() < width
                  ? "Complete or remove the row, or start it with #. Is the file cut short?"
                  : "Name the column, or quote a cell that holds the delimiter."));
    }
    for (int column : spacers) {
      if (!row.isBlank(column)) {
        throw error(row, column, "there is a value, but the column has no name. Name or clear it.");
      }
    }
  }

  @Override
  public @Nullable Row next() {
    if (replayed < sample.size()) {
      return sample.get(replayed++);
    }
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.extent() > 0 && !isComment(row)) {
        checkShape(row);
        return row;
      }
    }
    if (comments > 0) {
      source.note("skipped " + amount(comments, "comment row") + ", starting with #.");
    }
    return null;
  }

  /** Makes the header the first row of data, and numbers the columns from 1. */
  public void dropHeader() {
    sample.add(0, headerRow);
    List<String> numbers = Names.numbered(1, header.size());
    header.clear();
    header.addAll(numbers);
    headerless = true;
  }

  public boolean isHeaderless() {
    return headerless;
  }

  /** Refuses a table that is only a header. */
  public void requireRows() {
    if (sample.isEmpty()) {
      throw source.error("there is a header, " + Names.some(header) + ", but no rows of data.");
    }
  }

  /** Refuses columns that share a name. */
  public void requireDistinct(List<String> names) {
    List<String> repeated = Names.repeated(names);
    if (!repeated.isEmpty()) {
      throw new InputException(
          place(headerRow.line())
              + ": more than one column is named "
              + Names.some(repeated)
              + ". The header needs a different name for each column.");
    }
  }

  /** Returns the columns' names. An unnamed column has an empty one. */
  public List<String> header() {
    return header;
  }

  /** Returns the columns that have a name or values. */
  public List<Integer> columns() {
    return IntStream.range(0, header.size()).filter(column -> !isSpacer(column)).boxed().toList();
  }

  /** Finds a column that the user named. */
  public int column(String name) {
    return Names.require(header, Cells.clean(name), source.toString());
  }

  /** Returns a column's cells in the first rows. */
  public List<String> sample(int column) {
    return sample.stream().map(row -> row.text(column)).toList();
  }

  /** Returns whether, in the first rows, a column has more words than numbers. */
  public boolean holdsWords(int column) {
    return balance(sample, column) < 0;
  }

  /** Returns whether, in the first rows, a column has more numbers than words. */
  public boolean holdsNumbers(int column) {
    return mostlyNumbers(sample, column);
  }

  static boolean mostlyNumbers(List<Row> rows, int column) {
    return balance(rows, column) > 0;
  }

  private static int balance(List<Row> rows, int column) {
    int balance = 0;
    for (Row row : rows) {
      if (row.digits(column) >= 0) {
        balance++;
      } else if (!row.isBlank(column) && !Cells.isMissing(row.text(column))) {
        balance += Numbers.isNumber(row.text(column)) ? 1 : -1;
      }
    }
    return balance;
  }

  /** Returns the decimal mark that goes with the delimiter. */
  public Decimal usualDecimal() {
    return delimiter == ';' ? Decimal.COMMA : Decimal.POINT;
  }

  /**
   * Returns whether the format leaves no real doubt that a cell such as 1.234 has a decimal point.
   */
  public boolean impliesPoint(String cell) {
    return isSheet() || delimiter == ',' || (delimiter != ';' && cell.indexOf('.') >= 0);
  }

  public Source source() {
    return source;
  }

  /** Words a place, as in "counts.csv, line 3". */
  public String place(long line) {
    return source + ", " + lineWord() + " " + line;
  }

  /** Returns a refusal that names a cell. */
  public InputException error(Row row, int column, String problem) {
    return error(row.line(), column, problem);
  }

  /** Returns a refusal that names a cell. */
  public InputException error(long line, int column, String problem) {
    String name = header.get(column);
    return new InputException(
        place(line)
            + ", column "
            + (name.isEmpty() || headerless ? Integer.toString(column + 1) : Names.quote(name))
            + ": "
            + problem);
  }

  private String lineWord() {
    return isSheet() ? "row" : "line";
  }

  private boolean isSheet() {
    return delimiter == SHEET;
  }
}
