package dev.covlda.text.internal;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.io.Reader;

/** Reads files that have no structure to show whether they are text at all. */
final class PlainText {
  private static final int JUDGED_LINES = 100;

  private PlainText() {}

  /** Refuses a file that is binary, or in which over one character in 200 is a control code. */
  static void require(Source source) {
    String head = source.kind() == Source.Kind.TEXT ? source.head(JUDGED_LINES) : "\0";
    if (head.chars().filter(c -> c < '\t').count() * 200 > head.length()) {
      throw source.error("this is not plain text.");
    }
  }

  /** Returns a whole file as one document. */
  static String read(Source source) {
    require(source);
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[1 << 13];
    try (Reader reader = source.text()) {
      for (int length = reader.read(buffer); length >= 0; length = reader.read(buffer)) {
        text.append(buffer, 0, length);
        Limits.require(
            text.length(), Limits.FIELD_LENGTH, source.toString(), "characters in one document");
      }
    } catch (IOException e) {
      throw source.failure(e);
    }
    return text.toString();
  }
}
