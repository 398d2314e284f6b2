package dev.covlda.text.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How documents become counts of words. Null means "work it out from the files". Each field is a
 * flag of docs/text.md.
 */
public final class TextSettings {
  /** The ways in which one file holds documents. JSON includes JSON Lines. */
  public enum Format {
    TABLE,
    LINES,
    JSON
  }

  public List<String> columns = List.of();
  public @Nullable Format format;
  public @Nullable String records;
  public @Nullable String files;
  public String language = "english";
  public boolean stem;
  public @Nullable Path stopWords;
  public boolean keepStopWords;
  public boolean keepNumbers;
  public boolean keepCase;
  public boolean keepMarkup;
  public boolean keepAddresses;
  public @Nullable Boolean segmented;
  public @Nullable Path phrases;
  public int ngrams = 1;
  public int minLength = 2;
  public int minUnits = 1;
  public double minShare;
  public double maxShare = 1;
}
