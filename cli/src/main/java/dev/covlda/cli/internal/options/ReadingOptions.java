package dev.covlda.cli.internal.options;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how files are read. Most are needed only when a message asks for them. */
public final class ReadingOptions {
  @Option(
      names = "--covariates",
      paramLabel = "FILE",
      description = "A table with a row for each unit, joined by id.")
  private @Nullable Path covariates;

  @Option(
      names = "--vocabulary",
      paramLabel = "FILE",
      description = "The categories' names, one on each line.")
  private @Nullable Path vocabulary;

  @Option(
      names = "--unit-names",
      paramLabel = "FILE",
      description = "The units' names, one on each line.")
  private @Nullable Path unitNames;

  @Option(
      names = "--transpose",
      negatable = true,
      description =
          "Units are the columns of the counts. Default: found from the covariates' ids or the format.")
  private @Nullable Boolean transpose;

  @Option(
      names = "--drop-incomplete",
      description = "Drop the units that lack a covariate in use, instead of stopping.")
  private boolean dropIncomplete;

  @Option(
      names = "--absent-as-empty",
      description = "Keep as empty each unit that has no counts, or only blank cells.")
  private boolean absentAsEmpty;

  @Option(
      names = "--format",
      paramLabel = "wide|long|baskets|ldac|uci",
      description = "The layout of the counts. Default: found from the content.")
  private InputSettings.@Nullable Format format;

  @Option(
      names = "--header",
      negatable = true,
      description =
          "Whether the table of counts, or LDA-C's vocabulary, has a header. Default: found from the content.")
  private @Nullable Boolean header;

  @Option(
      names = {"--id-column", "--unit-column"},
      paramLabel = "NAME|none",
      description = "The ids in the table of counts.")
  private @Nullable String idColumn;

  @Option(
      names = "--covariate-id-column",
      paramLabel = "NAME|none",
      description = "The ids in the covariates. With none, rows match by order.")
  private @Nullable String covariateIdColumn;

  @Option(
      names = "--category-column",
      paramLabel = "NAME",
      description = "The categories in a long table.")
  private @Nullable String categoryColumn;

  @Option(
      names = "--count-column",
      paramLabel = "NAME|none",
      description = "The counts in a long table. With none, each row is one token.")
  private @Nullable String countColumn;

  @Option(
      names = "--count-columns",
      paramLabel = "NAME",
      split = ",",
      description =
          "The counts in a wide table that also holds covariates: names, first:last, prefix* or *suffix.")
  private @Nullable List<String> countColumns;

  @Option(
      names = "--covariate-columns",
      paramLabel = "NAME",
      split = ",",
      description = "The covariates in the table of counts.")
  private @Nullable List<String> covariateColumns;

  @Option(
      names = "--ignore-columns",
      paramLabel = "NAME",
      split = ",",
      description = "Columns to leave out of the table of counts.")
  private @Nullable List<String> ignoredColumns;

  @Option(
      names = "--drop-rows",
      paramLabel = "NAME",
      split = ",",
      description = "Rows to leave out of the counts, by id: names, prefix* or *suffix.")
  private @Nullable List<String> droppedRows;

  @Option(
      names = "--keep-rows",
      paramLabel = "COLUMN=VALUE",
      description = "Read only the rows of the table of counts that have this value.")
  private @Nullable Map<String, String> keptRows;

  @Option(
      names = "--skip-returns",
      description = "Leave out the rows of a long table whose count is negative.")
  private boolean skipReturns;

  @Option(
      names = "--skip-blank-ids",
      description = "Leave out the rows whose unit or category is blank or NA.")
  private boolean skipBlankIds;

  @Option(names = "--round", description = "Round estimated counts to whole numbers.")
  private boolean round;

  @Option(
      names = "--rank",
      paramLabel = "RANK",
      description =
          "The rank to take from a table of every rank, from domain to species. Default: the lowest, or species in a Kraken report.")
  private InputSettings.@Nullable Rank rank;

  @Option(
      names = "--feature-type",
      paramLabel = "NAME|all",
      description = "The type of feature to take from Cell Ranger. Default: Gene Expression.")
  private @Nullable String featureType;

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      description =
          "The matrix of an h5ad file (X, raw or a layer), or a genome of Cell Ranger 2. Default: the one with counts.")
  private @Nullable String layer;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of counts. Default: the first with a table.")
  private @Nullable String sheet;

  @Option(
      names = "--covariate-sheet",
      paramLabel = "NAME",
      description = "The sheet of covariates.")
  private @Nullable String covariateSheet;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
      description =
          "The encoding of text without a byte-order mark. Default: UTF-8, else Windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where 1,234 is in doubt.")
  private InputSettings.@Nullable Decimal decimal;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "The order of dates, where 01/02/2024 is in doubt.")
  private InputSettings.@Nullable DateOrder dateOrder;

  /** Returns a reader with these flags. */
  public DatasetReader reader() {
    return new DatasetReader(settings());
  }

  /** Returns the files that the flags name, which no result may replace. */
  public List<Path> files() {
    return Stream.of(covariates, vocabulary, unitNames).filter(Objects::nonNull).toList();
  }

  /** Returns a fresh copy of the flags, for the caller to change. */
  public InputSettings settings() {
    InputSettings settings = new InputSettings();
    settings.covariates = covariates;
    settings.vocabulary = vocabulary;
    settings.unitNames = unitNames;
    settings.unitsInColumns = transpose;
    settings.dropIncomplete = dropIncomplete;
    settings.absentAsEmpty = absentAsEmpty;
    settings.format = format;
    settings.header = header;
    settings.idColumn = idColumn;
    settings.covariateIdColumn = covariateIdColumn;
    settings.categoryColumn = categoryColumn;
    settings.countColumn = countColumn;
    settings.countColumns = Objects.requireNonNullElse(countColumns, List.of());
    settings.covariateColumns = Objects.requireNonNullElse(covariateColumns, List.of());
    settings.ignoredColumns = Objects.requireNonNullElse(ignoredColumns, List.of());
    settings.droppedRows = Objects.requireNonNullElse(droppedRows, List.of());
    settings.keptRows = Objects.requireNonNullElse(keptRows, Map.of());
    settings.skipReturns = skipReturns;
    settings.skipBlankIds = skipBlankIds;
    settings.round = round;
    settings.rank = rank;
    settings.featureType = featureType;
    settings.layer = layer;
    settings.sheet = sheet;
    settings.covariateSheet = covariateSheet;
    settings.encoding = encoding;
    settings.decimal = decimal;
    settings.dateOrder = dateOrder;
    return settings;
  }

  /** Reads the value of a flag. */
  public static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "'" + name + "' is not an encoding such as UTF-8, windows-1251 or GBK");
      }
    }
  }
}
