package dev.covlda.io;

import dev.covlda.Counts;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.task.GivenUnits;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Units with their counts, their covariates or both. Fit them through {@link Data#of}, or give them
 * to a {@link FittedModel} as new units. Immutable.
 *
 * <pre>{@code
 * UnitTable plots = UnitTable.of(counts).with("elevation", elevations).with("site", sites);
 * Data data = Data.of(plots, "~ elevation + (1 | site)");
 * }</pre>
 *
 * <p>A column is copied, and has one value for each unit, in the units' order. NaN, null and the
 * empty text are missing values, which only a column that the formula leaves alone may have. The
 * methods that add a column throw {@link IllegalArgumentException} if its length is wrong or its
 * name is taken.
 */
public final class UnitTable {
  final GivenUnits given;

  UnitTable(GivenUnits given) {
    this.given = given;
  }

  /** Returns the units of a table of counts, with no covariates yet. */
  public static UnitTable of(Counts counts) {
    return new UnitTable(GivenUnits.of(counts));
  }

  /** Returns units that have names but no counts, to predict from the covariates that you add. */
  public static UnitTable named(List<String> unitNames) {
    return new UnitTable(GivenUnits.named(unitNames));
  }

  /** Returns these units with a column of numbers. */
  public UnitTable with(String name, double[] numbers) {
    return new UnitTable(given.with(Column.ofNumbers(name, numbers.clone()), null));
  }

  /** Returns these units with a column of text, whose levels are in alphabetical order. */
  public UnitTable with(String name, List<? extends @Nullable String> texts) {
    return new UnitTable(given.with(texts(name, texts), null));
  }

  /** Returns these units with a column of text that has the given levels, the reference first. */
  public UnitTable withFactor(
      String name, List<? extends @Nullable String> texts, List<String> levels) {
    return new UnitTable(given.with(texts(name, texts), levels));
  }

  /** Returns these units with a column of dates, which a formula takes as days since 1970. */
  public UnitTable withDates(String name, List<? extends @Nullable LocalDate> dates) {
    double[] days =
        dates.stream()
            .mapToDouble(date -> date == null ? Double.NaN : (double) date.toEpochDay())
            .toArray();
    return new UnitTable(given.with(Column.ofDates(name, days), null));
  }

  private static Column texts(String name, List<? extends @Nullable String> texts) {
    return Column.ofTexts(name, texts.stream().map(text -> Objects.toString(text, "")).toList());
  }

  /** Returns the units' names, in order. */
  public List<String> unitNames() {
    return given.covariates().unitNames();
  }

  /** Returns the counts, if these units have any. */
  public Optional<Counts> counts() {
    return Optional.ofNullable(given.units().counts()).map(CountsFile::counts);
  }
}
