package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Every line of a list of names, split at tabs. Quotes and commas are part of a name. */
public final class TabbedLines implements Rows {
  private final Source source;
  private final Reader text;
  private final Row row;
  private long line;
  private int previous;

  public TabbedLines(Source source) {
    this.source = source;
    text = new BufferedReader(source.text());
    row = new Row(source);
  }

  @Override
  public @Nullable Row next() {
    row.start(++line);
    StringBuilder cell = new StringBuilder();
    try {
      for (int c = text.read(); c >= 0; c = text.read()) {
        boolean secondHalf = c == '\n' && previous == '\r';
        previous = c;
        if (c == '\t' || c == '\r' || (c == '\n' && !secondHalf)) {
          row.add(cell.toString());
          cell.setLength(0);
          if (c != '\t') {
            return row;
          }
        } else if (!secondHalf && cell.append((char) c).length() > Limits.FIELD_LENGTH) {
          throw Limits.exceeded(
              Limits.FIELD_LENGTH, source + ", line " + line, "characters in one cell");
        }
      }
    } catch (IOException e) {
      throw source.failure(e);
    }
    row.add(cell.toString());
    return row.extent() > 0 ? row : null;
  }
}
