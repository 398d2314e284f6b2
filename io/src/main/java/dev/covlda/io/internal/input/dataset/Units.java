package dev.covlda.io.internal.input.dataset;

import dev.covlda.Counts;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.Shares;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.formats.CountFormats;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.SheetChoice;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts turned so that units are rows, with each unit's covariates beside them. */
final class Units {
  private final Reading reading;
  private final InputSettings settings;
  private final RawCounts counts;
  private final @Nullable Covariates covariates;
  private CovariateTable table;
  private Axis categories;

  /**
   * Reads and joins the files.
   *
   * @param variables the covariates that a formula names
   */
  Units(Reading reading, Path path, List<String> variables) {
    this.reading = reading;
    settings = reading.settings();
    RawCounts raw = CountFormats.read(reading, path);
    Labels labels = new Labels(reading);
    Join join =
        settings.covariates == null ? null : new Join(besides(raw, settings.covariates), variables);
    RawCounts named = labels.apply(unitsAreColumns(raw, labels, join) ? raw.transposed() : raw);
    refuseUnheeded(named.source());
    named = join == null ? named : join.respelt(named);
    int[] surveyed = surveyed(named);
    if (surveyed.length < named.rows().size()) {
      join = join == null ? null : join.keeping(named.rows(), surveyed);
      named = named.selectRows(surveyed);
    }
    counts = named;
    categories = counts.columns();
    RawCovariates own = counts.covariates();
    if (join != null) {
      covariates = new Covariates(join.to(counts));
    } else {
      covariates =
          own == null ? null : new Covariates(new Join.Joined(counts.rows().names(), List.of(own)));
    }
    table =
        covariates == null
            ? new CovariateTable(counts.rows().names(), List.of())
            : covariates.table();
    requireAmongCovariates(variables, raw.columns());
  }

  /**
   * Reads a file of covariates.
   *
   * @param taken the sheet of the same workbook that holds the counts; or empty
   */
  static RawCovariates readCovariates(Reading reading, Path path, String taken) {
    SheetChoice sheet =
        new SheetChoice(
            reading.settings().covariateSheet, "--covariate-sheet", taken, taken.isEmpty());
    return RawCovariates.read(Table.openCovariates(reading.open("covariates", path), sheet));
  }

  /** Reads the covariates so that, where one file is named twice, no count becomes one of them. */
  private RawCovariates besides(RawCounts raw, Path path) {
    Source source = raw.source();
    boolean twice = source.isAt(path);
    boolean split = !settings.countColumns.isEmpty() || !settings.ignoredColumns.isEmpty();
    RawCovariates all = readCovariates(reading, path, twice && !split ? source.sheet() : "");
    if (!twice || !all.table().source().sheet().equals(source.sheet())) {
      return all;
    }
    Set<String> counted = Set.copyOf(raw.columns().names());
    List<String> names = all.names();
    RawCovariates rest = all.keeping(column -> !counted.contains(names.get(column)));
    if (rest.names().stream().allMatch(raw.rows().title()::equals)) {
      throw source.error(
          "the covariates are the very table of counts. Give --covariates another table, or leave it out.");
    }
    return rest;
  }

  /** A flag that chooses part of a file must not be passed over, or the whole would be fitted. */
  private void refuseUnheeded(Source source) {
    Map<String, Boolean> given =
        new TreeMap<>(
            Map.of(
                "--rank",
                settings.rank != null,
                "--feature-type",
                settings.featureType != null,
                "--layer",
                settings.layer != null,
                "--skip-returns",
                settings.skipReturns,
                "--keep-rows",
                !settings.keptRows.isEmpty()));
    given.forEach(
        (flag, set) -> {
          if (set && !reading.heeded(flag)) {
            throw source.error(
                "there is nothing here for " + flag + " to act on. Leave out the flag.");
          }
        });
  }

  /** Returns the units whose cells were filled in. */
  private int[] surveyed(RawCounts raw) {
    Axis units = raw.rows();
    List<String> blankCategories =
        raw.columns().names().stream().filter(raw.columns().unfilled()::contains).toList();
    if (!blankCategories.isEmpty()) {
      raw.source().note("read the blank cells of " + Names.some(blankCategories) + " as 0.");
    }
    List<String> blank = units.names().stream().filter(units.unfilled()::contains).toList();
    if (blank.isEmpty() || settings.absentAsEmpty) {
      return IntStream.range(0, units.size()).toArray();
    } else if (blank.size() == units.size()) {
      throw raw.source().error("there are no counts in it.");
    }
    raw.source()
        .note(
            ("left out "
                    + Names.amount(blank.size(), "unit")
                    + " with no cell filled in, as not surveyed: ")
                + (Names.some(blank) + ". If nothing was found in them, give --absent-as-empty."));
    return units.where(name -> !units.unfilled().contains(name));
  }

  private void requireAmongCovariates(List<String> variables, Axis asRead) {
    List<String> lacking = variables.stream().filter(name -> table.find(name).isEmpty()).toList();
    List<String> counted =
        lacking.stream().filter(name -> Names.indexOf(asRead.names(), name) >= 0).toList();
    boolean wideTable =
        counts.source().kind() != Source.Kind.HDF5 && asRead.names().equals(categories.names());
    if (!counted.isEmpty() && wideTable && counts.units() == RawCounts.Units.USUALLY_ROWS) {
      throw counts
          .source()
          .error(
              ("the formula uses "
                      + Names.some(counted)
                      + ", which was read as counts. If it is a covariate, give ")
                  + ("--covariate-columns " + Names.asFlagValue(counted) + "."));
    } else if (!lacking.isEmpty() && covariates == null) {
      throw new InputException(
          "The formula uses "
              + Names.some(variables)
              + ", but there are no covariates. Name their file with --covariates,"
              + " or their columns in the table of counts with --covariate-columns.");
    }
  }

  private boolean unitsAreColumns(RawCounts raw, Labels labels, @Nullable Join join) {
    Boolean chosen = settings.unitsInColumns;
    if (raw.units() == RawCounts.Units.ALWAYS_ROWS) {
      if (Boolean.TRUE.equals(chosen)) {
        raw.source().note("--transpose has no effect, since this layout says which are the units.");
      }
      return false;
    } else if (chosen != null) {
      return chosen;
    }
    boolean usually =
        raw.units() == RawCounts.Units.USUALLY_COLUMNS || labels.fitOnlyTransposed(raw);
    double inRows = join == null ? 0 : join.shareFound(raw.rows(), true);
    double inColumns =
        join == null || (inRows == 1 && !usually)
            ? 0
            : join.shareFound(raw.columns(), raw.rows().isNamed());
    boolean columns = inRows == inColumns ? usually : inColumns > inRows;
    if (columns) {
      raw.source()
          .note(
              "took the columns as units, "
                  + (inColumns > inRows
                      ? "since they have the covariates' ids"
                      : "as is usual in this layout")
                  + ". --no-transpose says otherwise.");
    }
    return columns;
  }

  @Nullable Covariates covariates() {
    return covariates;
  }

  CovariateTable table() {
    return table;
  }

  /** Refuses or drops the units that lack a value of a variable. */
  void keepComplete(List<String> variables) {
    if (covariates != null) {
      int[] complete = covariates.completeUnits(variables);
      table = covariates.table();
      if (complete.length < table.units()) {
        table = table.select(complete);
        counts.cells().selectRows(complete);
      }
    }
  }

  /** Drops the categories that are rarer than the settings allow. */
  void keepCommon() {
    if (settings.minCount < 0
        || settings.minUnits < 0
        || !(settings.minShare >= 0 && settings.minShare <= 1)) {
      throw new InputException(
          "--min-count and --min-units must be 0 or more, and --min-share from 0 to 1 (0.05 is 5%).");
    }
    long fewestUnits =
        Math.max(settings.minUnits, Shares.atLeast(settings.minShare, table.units()));
    if (fewestUnits == 0 && settings.minCount == 0) {
      return;
    }
    long[] totals = counts.cells().columnTotals();
    int[] units = counts.cells().columnSizes();
    int[] kept =
        IntStream.range(0, totals.length)
            .filter(c -> totals[c] >= settings.minCount && units[c] >= fewestUnits)
            .toArray();
    if (kept.length == 0) {
      throw counts
          .source()
          .error("no category is common enough. Lower --min-count, --min-units or --min-share.");
    }
    long lost = Arrays.stream(totals).sum() - IntStream.of(kept).mapToLong(c -> totals[c]).sum();
    reading.note(
        "Dropped "
            + Names.amount(totals.length - kept.length, "rare category")
            + " with "
            + Names.amount(lost, "token")
            + ".");
    counts.cells().selectColumns(kept);
    categories = categories.select(kept);
  }

  CountsFile finish() {
    Counts finished = counts.cells().toCounts(table.unitNames(), categories.names());
    boolean namedUnits = counts.rows().isNamed() || !Axis.areRowNumbers(table.unitNames());
    return new CountsFile(finished, namedUnits, categories.isNamed(), reading.notes());
  }
}
