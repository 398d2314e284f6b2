package dev.covlda.io.internal.input.dataset;

import dev.covlda.Counts;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.Shares;
import dev.covlda.io.internal.input.counts.CountFormats;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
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
    if (settings.covariates != null && !settings.covariateColumns.isEmpty()) {
      throw new InputException("Give --covariates or --covariate-columns, not both.");
    }
    if (!variables.isEmpty()
        && settings.covariates == null
        && settings.covariateColumns.isEmpty()
        && settings.countColumns.isEmpty()) {
      throw new InputException(
          "The formula uses "
              + Names.some(variables)
              + ", but there are no covariates. Name their file with --covariates,"
              + " or their columns in the table of counts with --covariate-columns.");
    }
    RawCounts raw = CountFormats.read(reading, path);
    Labels labels = new Labels(reading);
    Join join =
        settings.covariates == null
            ? null
            : new Join(readCovariates(reading, settings.covariates), variables);
    counts = labels.apply(unitsAreColumns(raw, labels, join) ? raw.transposed() : raw);
    categories = counts.columns();
    RawCovariates own = counts.covariates();
    if (own != null) {
      covariates = new Covariates(new Join.Joined(counts.rows().names(), own));
    } else {
      covariates = join == null ? null : new Covariates(join.to(counts));
    }
    table =
        covariates == null
            ? new CovariateTable(counts.rows().names(), List.of())
            : covariates.table();
  }

  static RawCovariates readCovariates(Reading reading, Path path) {
    return RawCovariates.read(
        Table.open(
            reading.open("covariates", path),
            reading.settings().covariateSheet,
            "--covariate-sheet"));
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
    double inRows = join == null ? 0 : join.shareFound(raw.rows());
    double inColumns =
        join == null || (inRows == 1 && !usually) ? 0 : join.shareFound(raw.columns());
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
