package dev.covlda.io.internal.input.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file or its like. */
public final class DelimitedRows extends CsvCallbackHandler<Row> implements Rows {
  /**
   * A last row that we add. The parser lets an unclosed quote swallow the rest of a file, and this
   * row's absence shows that it did.
   */
  private static final String END = "\uffff";

  private static final char NO_QUOTE = 0xfffe;
  private static final Pattern QUOTATION =
      Pattern.compile("(?m)(?:^|\\t)\"[^\"\\t\\r\\n]++\"[^\"\\t\\r\\n]");

  private final Source source;
  private final char delimiter;
  private final Row row;
  private final boolean padded;
  private Iterator<Row> rows;
  private boolean quoting;
  private boolean quotingProven;
  private boolean quotedCell;
  private boolean brokenCell;
  private int width;

  /**
   * Opens the rows.
   *
   * @param head the start of the text
   */
  public DelimitedRows(Source source, String head, char delimiter) {
    this.source = source;
    this.delimiter = delimiter;
    row = new Row(source);
    // Allowing spaces around quotes takes a slower parser.
    padded =
        delimiter != ' '
            && (head.contains(delimiter + " \"")
                || head.contains("\" " + delimiter)
                || head.startsWith(" \"")
                || head.contains("\" \n")
                || head.contains("\" \r"));
    quoting = delimiter != '\t' || padded || !quotesAreText(head);
    rows = parser();
  }

  private Iterator<Row> parser() {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .quoteCharacter(quoting ? '"' : NO_QUOTE)
        .trimWhitespacesAroundQuotes(padded && quoting)
        .maxBufferSize(Limits.FIELD_LENGTH)
        .build(this, withEnd(source.text()))
        .iterator();
  }

  /** Many programs write tabs without quoting, so a cell may start with a quotation. */
  private static boolean quotesAreText(String head) {
    return QUOTATION.matcher(head).find();
  }

  private static Reader withEnd(Reader text) {
    Reader end = new StringReader("\n" + END);
    return new Reader() {
      @Override
      public int read(char[] buffer, int offset, int length) throws IOException {
        int read = text.read(buffer, offset, length);
        return read >= 0 ? read : end.read(buffer, offset, length);
      }

      @Override
      public void close() throws IOException {
        text.close();
      }
    };
  }

  @Override
  public @Nullable Row next() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      rows.next();
    } catch (UncheckedIOException e) {
      throw source.failure(Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (cause instanceof InputException refusal) {
        throw refusal;
      }
      boolean tooLong = String.valueOf(cause.getMessage()).contains("buffer size");
      if (tooLong) {
        throw Limits.exceeded(
            Limits.FIELD_LENGTH,
            source + ", line " + row.line(),
            "characters in one cell (is a quote left open?)");
      }
      return strayQuote("text follows a closing quote. Write a quote inside a cell as \"\".");
    }
    if (row.size() == 1 && row.is(0, END)) {
      return null;
    } else if (row.endsWith(END.charAt(0))) {
      return strayQuote("a quote opens here and is never closed. Close or remove it.");
    } else if (brokenCell && SwallowedRows.in(row, delimiter, width)) {
      return strayQuote(
          "a quote opens here and closes on a later line, but the lines between look like rows."
              + " Remove the stray quotes, or, if this is one cell, its line breaks.");
    }
    quotingProven |= brokenCell || (quotedCell && width == 0);
    width = row.size() > 0 ? row.size() : width;
    return row;
  }

  /**
   * Reads on with quotes as text, if this may be a file of tabs that never quotes; else refuses.
   */
  private @Nullable Row strayQuote(String problem) {
    long line = row.line();
    if (delimiter != '\t' || !quoting || quotingProven || width == 0) {
      throw source.error(line, problem);
    }
    source.note(
        "the quote on line "
            + line
            + " does not enclose a cell, so quotes were read as text from there on.");
    quoting = false;
    rows = parser();
    Row again = next();
    while (again != null && again.line() < line) {
      again = next();
    }
    return again;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return row.size();
  }

  @Override
  protected void beginRecord(long line) {
    row.start(line);
    quotedCell = false;
    brokenCell = false;
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean quoted) {
    // Columns aligned with runs of spaces have no empty cells between them.
    if (length > 0 || quoted || delimiter != ' ') {
      row.add(buffer, offset, length);
    }
    if (quoted) {
      quotedCell = true;
      for (int i = offset; i < offset + length && !brokenCell; i++) {
        brokenCell = buffer[i] == '\n' || buffer[i] == '\r';
      }
    }
  }

  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    throw new IllegalStateException("comments are off, since a header may start with #");
  }

  @Override
  protected void setEmpty() {
    row.start(row.line());
  }

  @Override
  protected Row buildRecord() {
    return row;
  }
}
