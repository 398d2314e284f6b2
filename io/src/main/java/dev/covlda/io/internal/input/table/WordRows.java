package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a sparse format that are not blank, split at white space. A colon is a word of its
 * own, so "3:12" is "3", ":" and "12".
 */
public final class WordRows implements Rows {
  private static final char[] COLON = {':'};

  private final Source source;
  private final Reader text;
  private final Row row;
  private char[] buffer = new char[1 << 16];
  private int position;
  private int limit;
  private long line = 1;
  private boolean afterReturn;

  public WordRows(Source source) {
    this.source = source;
    text = source.text();
    row = new Row(source);
  }

  @Override
  public @Nullable Row next() {
    row.start(line);
    while (position < limit || refill(position)) {
      char c = buffer[position];
      if (c == '\n' || c == '\r') {
        position++;
        line += c == '\n' && afterReturn ? 0 : 1;
        afterReturn = c == '\r';
        if (row.size() > 0) {
          return row;
        }
        row.start(line);
        continue;
      }
      afterReturn = false;
      if (c == ':') {
        row.add(COLON, 0, 1);
        position++;
      } else if (Cells.isPadding(c)) {
        position++;
      } else {
        readWord();
      }
    }
    return row.size() > 0 ? row : null;
  }

  private void readWord() {
    int start = position;
    while (true) {
      while (position < limit && buffer[position] != ':' && !Cells.isPadding(buffer[position])) {
        position++;
      }
      if (position < limit) {
        break;
      }
      boolean more = refill(start);
      start = 0;
      if (!more) {
        break;
      }
    }
    row.add(buffer, start, position - start);
  }

  /** Moves what lies from {@code keep} on to the front, and reads more after it. */
  private boolean refill(int keep) {
    int kept = limit - keep;
    if (kept == buffer.length) {
      Limits.require(
          kept + 1L, Limits.FIELD_LENGTH, source + ", line " + line, "characters in one cell");
      buffer = Arrays.copyOf(buffer, 2 * kept);
    }
    System.arraycopy(buffer, keep, buffer, 0, kept);
    position = kept;
    try {
      limit = kept + Math.max(0, text.read(buffer, kept, buffer.length - kept));
    } catch (IOException e) {
      throw source.failure(e);
    }
    return position < limit;
  }
}
