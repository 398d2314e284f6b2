package dev.covlda.io.internal.input.table;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.sheet.Grid;
import dev.covlda.io.internal.input.sheet.Parquet;
import dev.covlda.io.internal.input.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A delimited text, a sheet or a Parquet file: a header, a sample of rows to judge by, and then all
 * rows in a stream.
 */
public final class Table implements Rows {

  private static final char SHEET = '\0';

  private final Source source;
  private final Rows rows;
  private final char delimiter;
  private final List<Row> sample = new ArrayList<>();
  private final Row headerRow;
  private final List<String> header = new ArrayList<>();
  private final int[] spacers;
  private final Dialect dialect;
  private Map<Integer, Declared> declared = Map.of();
  private boolean shortRows;
  private boolean headerless;
  private int replayed;
  private long comments;

  /** How the header and comments are told from the data. */
  private enum Dialect {
    /** By their looks. */
    PLAIN,
    /** By QIIME 2's rules, if the header is of its kind. */
    QIIME,
    /** The format names its columns, and every row is data. */
    NAMED
  }

  private Table(Source source, Rows rows, char delimiter, Dialect expected) {
    this.source = source;
    this.rows = rows;
    this.delimiter = delimiter;
    List<Row> first = HeaderFinder.firstRows(rows, source);
    int qiimeHeader =
        expected == Dialect.QIIME ? QiimeMetadata.findHeader(first, delimiter == '\t') : -1;
    dialect = expected == Dialect.QIIME && qiimeHeader < 0 ? Dialect.PLAIN : expected;
    shortRows = isSheet() || dialect == Dialect.QIIME;
    int headerIndex =
        dialect == Dialect.PLAIN ? HeaderFinder.find(first) : Math.max(0, qiimeHeader);
    headerRow = first.get(headerIndex);
    noteSkipped(first.subList(0, headerIndex));
    header.addAll(headerRow.texts().subList(0, headerRow.extent()));
    List<Row> below = first.subList(headerIndex + 1, first.size());
    below.stream().filter(row -> !isComment(row)).forEach(sample::add);
    if (hasRowNames()) {
      header.add(0, "");
    }
    // An unnamed last column may still hold values, such as the ids.
    int widest = sample.stream().mapToInt(Row::extent).max().orElse(0);
    while (header.size() < (isSheet() ? widest : Math.min(widest, headerRow.size()))) {
      header.add("");
    }
    spacers = IntStream.range(0, header.size()).filter(this::isSpacer).toArray();

    if (dialect == Dialect.QIIME) {
      declared = QiimeMetadata.declarations(below, this);
    }
  }

  /**
   * Opens a table.
   *
   * @param sheetFlag the flag that names a workbook's sheet
   */
  public static Table open(Source source, @Nullable String sheet, String sheetFlag) {
    return open(source, new SheetChoice(sheet, sheetFlag, "", true));
  }

  public static Table open(Source source, SheetChoice sheet) {
    return open(source, sheet, Dialect.PLAIN);
  }

  private static Table open(Source source, SheetChoice sheet, Dialect dialect) {
    if (source.kind() == Source.Kind.WORKBOOK) {
      return new Table(source, new GridRows(source, sheet.open(source)), SHEET, dialect);
    } else if (source.kind() == Source.Kind.PARQUET) {
      return ofColumns(source, Parquet.open(source), Map.of());
    }
    String head = source.kind() == Source.Kind.TEXT ? source.head(100) : "\1";
    if (head.chars().filter(c -> c > 0 && c < '\t').count() * 200 > head.length()) {
      throw source.error("this is not a table in text. Save it as CSV, TSV or xlsx.");
    }
    char delimiter = Delimiters.detect(head);
    return new Table(source, new DelimitedRows(source, head, delimiter), delimiter, dialect);
  }

  /** Opens a table of covariates, which may be QIIME 2 metadata or typed columns. */
  public static Table openCovariates(Source source, SheetChoice sheet) {
    return TypedColumns.recognise(source)
        ? TypedColumns.open(source)
        : open(source, sheet, Dialect.QIIME);
  }

  /** Opens typed columns, whose first row is their names. */
  public static Table ofColumns(Source source, Grid grid, Map<Integer, Declared> declared) {
    Table table = new Table(source, new GridRows(source, grid), SHEET, Dialect.NAMED);
    table.declared = declared;
    return table;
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
    if (dialect == Dialect.NAMED) {
      return false;
    }
    boolean comment = false;
    if (row.startsWith(0, '#')) {
      String first = row.text(0);
      comment =
          first.startsWith("#q2:")
              || dialect == Dialect.QIIME
              || (headerRow.startsWith(0, '#') && headerRow.text(0).length() > 1)
              || (first.startsWith("# ") && row.filled() < Math.max(2, header.size()))
              || (!isSheet() && row.size() < header.size());
      comments += comment && !first.startsWith("#q2:") ? 1 : 0;
    }
    return comment || (row.startsWith(0, '`') && row.is(0, "```"));
  }

  private void checkShape(Row row) {
    int width = header.size();
    if (row.size() < width ? !shortRows : row.extent() > width) {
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
      checkShape(sample.get(replayed));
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

  /** Makes the header the first row of data. Columns take these names, and then their numbers. */
  public void dropHeader(List<String> names) {
    sample.add(0, headerRow);
    for (int column = 0; column < header.size(); column++) {
      header.set(column, column < names.size() ? names.get(column) : Integer.toString(column + 1));
    }
    headerless = true;
  }

  public boolean isHeaderless() {
    return headerless;
  }

  /** Returns whether the format itself says that the first row is names. */
  public boolean hasSureHeader() {
    return dialect == Dialect.NAMED;
  }

  public boolean isTabbed() {
    return delimiter == '\t';
  }

  /** Returns what the file says about a column. */
  public Declared declared(int column) {
    return declared.getOrDefault(column, Declared.NOTHING);
  }

  /** Lets rows end early, as if their last cells were blank. */
  public void allowShortRows() {
    shortRows = true;
  }

  /** Refuses a table that is only a header, or whose first rows do not suit the header. */
  public void requireRows() {
    sample.forEach(this::checkShape);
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

  /** Returns the first rows. */
  public List<Row> sample() {
    return sample;
  }

  /** Returns a column's cells in the first rows. */
  public List<String> sample(int column) {
    return sample.stream().map(row -> row.text(column)).toList();
  }

  /** Returns whether, in the first rows, a column has more words than numbers. */
  public boolean holdsWords(int column) {
    return Cells.numbersLessWords(sample, column) < 0;
  }

  /** Returns whether, in the first rows, a column has more numbers than words. */
  public boolean holdsNumbers(int column) {
    return Cells.numbersLessWords(sample, column) > 0;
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

  /** Words a cell's place, as in "counts.csv, line 3, column 'oak'". */
  public String place(long line, int column) {
    String name = header.get(column);
    return place(line)
        + ", column "
        + (name.isEmpty() || headerless ? Integer.toString(column + 1) : Names.quote(name));
  }

  /** Returns a refusal that names a cell. */
  public InputException error(Row row, int column, String problem) {
    return error(row.line(), column, problem);
  }

  /** Returns a refusal that names a cell. */
  public InputException error(long line, int column, String problem) {
    return new InputException(place(line, column) + ": " + problem);
  }

  private String lineWord() {
    return isSheet() ? "row" : "line";
  }

  private boolean isSheet() {
    return delimiter == SHEET;
  }
}
