package dev.covlda.text.internal;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.TabbedLines;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A document on each line, whose id is the line's number. A blank line is an empty document unless
 * only blank ones follow, so that covariates in the same order still match.
 */
record LineDocuments(Source source) implements Documents {
  @Override
  public Labels read(Consumer<List<String>> action) {
    PlainText.require(source);
    TabbedLines lines = new TabbedLines(source);
    int documents = 0;
    for (Row line = lines.next(); line != null; line = lines.next()) {
      String text = String.join(" ", line.texts());
      if (!text.isBlank()) {
        while (++documents < line.line()) {
          action.accept(List.of());
        }
        action.accept(List.of(text));
      }
    }
    if (documents == 0) {
      throw source.error("the file is empty.");
    }
    return new Labels(Names.numbered(1, documents), Map.of());
  }
}
