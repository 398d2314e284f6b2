package dev.covlda.io.internal.input;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How to read. Null means "work it out from the files". Each field is a flag of docs/input.md. */
public final class InputSettings {
  /** The value of a column flag which says that there is no such column. */
  public static final String NO_COLUMN = "none";

  /** The layouts of counts in a text file. */
  public enum Format {
    WIDE,
    LONG,
    LDAC,
    UCI,
    BASKETS
  }

  /** The ranks of a taxonomy, which tools abbreviate to their first letters. */
  public enum Rank {
    DOMAIN,
    KINGDOM,
    PHYLUM,
    CLASS,
    ORDER,
    FAMILY,
    GENUS,
    SPECIES
  }

  /** The mark before a number's fraction. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** The order of a date such as 01/02/2024. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public @Nullable Path covariates;
  public @Nullable Path vocabulary;
  public @Nullable Path unitNames;
  public @Nullable Format format;
  public @Nullable Boolean unitsInColumns;
  public @Nullable Boolean header;
  public @Nullable String sheet;
  public @Nullable String covariateSheet;
  public @Nullable String idColumn;
  public @Nullable String covariateIdColumn;
  public @Nullable String categoryColumn;
  public @Nullable String countColumn;
  public List<String> countColumns = List.of();
  public List<String> covariateColumns = List.of();
  public List<String> ignoredColumns = List.of();
  public List<String> droppedRows = List.of();
  public Map<String, String> keptRows = Map.of();
  public boolean skipReturns;
  public boolean skipBlankIds;
  public boolean round;
  public @Nullable Rank rank;
  public @Nullable String featureType;
  public @Nullable String layer;
  public @Nullable Charset encoding;
  public @Nullable Decimal decimal;
  public @Nullable DateOrder dateOrder;
  public boolean dropIncomplete;
  public boolean absentAsEmpty;
  public @Nullable String formula;
  public Map<String, String> references = Map.of();
  public long minCount;
  public int minUnits;
  public double minShare;
}
