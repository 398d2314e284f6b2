package dev.covlda.io.internal.input.dataset;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way in for every command. Each method throws {@link InputException} for bad input. */
public final class DatasetReader {
  private final InputSettings settings;

  public DatasetReader(InputSettings settings) {
    this.settings = settings;
  }

  /** Reads counts and their covariates for a new fit, and codes the formula. */
  public Dataset read(Path counts) {
    return Reading.run(settings, reading -> read(reading, counts));
  }

  private Dataset read(Reading reading, Path path) {
    // A slip in the formula is found before a large file is read.
    List<String> named =
        settings.formula == null ? List.of() : Formula.namedColumns(settings.formula);
    Units units = new Units(reading, path, named);
    Covariates covariates = units.covariates();
    List<String> suitable = covariates == null ? List.of() : covariates.suitableColumns();
    String text = settings.formula == null ? Formula.adding(suitable) : settings.formula.strip();
    Formula formula = Formula.parse(text, suitable);
    if (covariates != null) {
      if (settings.formula == null || formula.hasDot()) {
        covariates.noteUnsuitable();
      }
      covariates.check(formula);
    }
    units.keepComplete(formula.variables());
    units.keepCommon();
    Counts counts = units.finish().counts();
    if (counts.tokens() == 0) {
      throw new InputException(path + ": every count is 0, so there is nothing to fit.");
    }
    DesignCoding coding =
        DesignCoding.learn(
            text, suitable, settings.references, units.table(), DesignCoding.totals(counts));
    Design design = coding.applyWithTotals(units.table(), counts);
    coding.notes(units.table(), counts, design).forEach(reading::note);
    return new Dataset(counts, design, units.table(), coding, reading.notes(), reading.checksums());
  }

  /** Reads counts alone. A file of covariates, if set, only tells the units' side and names. */
  public CountsFile readCounts(Path counts) {
    return Reading.run(settings, reading -> new Units(reading, counts, List.of()).finish());
  }

  /** Reads the covariates that an earlier fit used, joined to counts if there are any. */
  public NewUnits readNewUnits(@Nullable Path counts, DesignCoding coding) {
    return Reading.run(
        settings,
        reading ->
            counts == null
                ? covariatesAlone(reading, coding)
                : withCounts(reading, counts, coding));
  }

  private NewUnits covariatesAlone(Reading reading, DesignCoding coding) {
    if (settings.covariates == null) {
      throw new InputException("Give the new units with --covariates, --counts or both.");
    }
    RawCovariates raw = Units.readCovariates(reading, settings.covariates, "");
    int id = Ids.find(raw, settings.covariateIdColumn, "");
    // One row for each level of a factor looks like ids.
    if (id != Ids.NONE && Names.indexOf(coding.variables(), raw.names().get(id)) >= 0) {
      id = Ids.NONE;
    }
    Covariates covariates =
        new Covariates(new Join.Joined(Ids.of(raw, id), List.of(raw.without(id))));
    covariates.check(coding);
    int[] complete = covariates.completeUnits(coding.variables());
    return new NewUnits(null, covariates.table().select(complete), reading.notes());
  }

  private NewUnits withCounts(Reading reading, Path path, DesignCoding coding) {
    Units units = new Units(reading, path, coding.variables());
    Covariates covariates = units.covariates();
    if (covariates != null) {
      covariates.check(coding);
    }
    units.keepComplete(coding.variables());
    return new NewUnits(units.finish(), units.table(), reading.notes());
  }

  /** Reads a table of real numbers. */
  public NumberTable readNumbers(Path file) {
    return Reading.run(
        settings,
        reading ->
            NumberTable.read(
                Table.open(reading.open("table", file), null, "a workbook with one sheet")));
  }
}
