package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.source.Source;
import java.util.function.Supplier;

/**
 * Turns whatever a library throws at a broken binary file into one refusal.
 *
 * @param format what the file is, such as "workbook"
 * @param remedy a sentence that says what to do
 */
public record Damage(Source source, String format, String remedy) {
  /** Does some reading. */
  public <T> T guard(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException | StackOverflowError | InternalError e) {
      throw refusal(e);
    }
  }

  Grid guardRows(Grid rows) {
    return () -> {
      try {
        return rows.next();
      } catch (RuntimeException | StackOverflowError e) {
        throw refusal(e);
      }
    };
  }

  private InputException refusal(Throwable cause) {
    return cause instanceof InputException refusal
        ? refusal
        : new InputException(
            source + ": the " + format + " is cut short or damaged. " + remedy, cause);
  }
}
