package dev.covlda.text.internal;

import dev.covlda.io.internal.input.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Documents in one of the forms that people keep them in. */
interface Documents {
  /**
   * What is known of the documents apart from their text.
   *
   * @param covariates by name, spelt so that they read the same from a CSV file
   */
  record Labels(List<String> ids, Map<String, List<String>> covariates) {}

  /** Passes on each document in order, as its pieces of text, and keeps none. */
  Labels read(Consumer<List<String>> action);

  /** Returns the file that a refusal of the whole corpus names. */
  Source source();

  /** Returns every file that holds documents. */
  default List<Path> files() {
    return List.of(source().path());
  }
}
