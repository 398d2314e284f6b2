package dev.covlda.io.internal.task;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Warning;
import dev.covlda.internal.settings.Forms;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.Matching;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.NewUnits;
import dev.covlda.io.internal.output.Json;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Units with counts, covariates or both, from files or from memory.
 *
 * @param source what messages call the counts
 * @param files those that were read, which no result may replace
 */
public record GivenUnits(String source, NewUnits units, List<Path> files) {
  private static final String IN_MEMORY = "the table of counts";

  public static GivenUnits named(List<String> names) {
    CovariateTable none = new CovariateTable(List.copyOf(names), List.of());
    return new GivenUnits(IN_MEMORY, new NewUnits(null, none, List.of()), List.of());
  }

  public static GivenUnits of(Counts counts) {
    CountsFile file =
        new CountsFile(
            counts, areNames(counts.unitNames()), areNames(counts.categoryNames()), List.of());
    CovariateTable none = new CovariateTable(counts.unitNames(), List.of());
    return new GivenUnits(IN_MEMORY, new NewUnits(file, none, List.of()), List.of());
  }

  private static boolean areNames(List<String> names) {
    return names.isEmpty() || !names.equals(Names.numbered(1, names.size()));
  }

  public CovariateTable covariates() {
    return units.covariates();
  }

  /** Returns these units with one more covariate, which may be a factor with these levels. */
  public GivenUnits with(Column column, @Nullable List<String> levels) {
    CovariateTable old = covariates();
    if (old.columnNames().contains(column.name())) {
      throw new IllegalArgumentException("the units already have " + Names.quote(column.name()));
    }
    Map<String, DeclaredFactor> factors = new HashMap<>(old.factors());
    if (levels != null) {
      Set<String> known = Set.copyOf(levels);
      for (String value : column.texts()) {
        if (!value.isEmpty() && !known.contains(value)) {
          throw new IllegalArgumentException(
              Names.quote(value) + " is not among the levels of " + Names.quote(column.name()));
        }
      }
      factors.put(column.name(), new DeclaredFactor(List.copyOf(levels), false, Map.of()));
    }
    List<Column> columns = Stream.concat(old.columns().stream(), Stream.of(column)).toList();
    CovariateTable table = new CovariateTable(old.unitNames(), columns, factors);
    return new GivenUnits(source, new NewUnits(units.counts(), table, units.notes()), files);
  }

  public CountsFile counts() {
    CountsFile file = units.counts();
    if (file == null) {
      throw new InputException("These units have no counts. Begin with UnitTable.of(counts).");
    }
    return file;
  }

  /** Returns the counts, ready to be laid out as a model's are. */
  public Matching matching(Notices notices) {
    return new Matching(source, counts(), text -> notices.warn(Warning.Kind.UNMATCHED, text));
  }

  /** Applies a formula for a new fit. A dot stands for every column. */
  public Input coded(String formula) {
    Counts counts = counts().counts();
    CovariateTable table = covariates();
    String text = formula.strip();
    Formula.parse(text, table.columnNames()).variables().forEach(this::complete);
    DesignCoding coding = DesignCoding.learn(text, table, DesignCoding.totals(counts));
    Design design = coding.applyWithTotals(table, counts);
    List<String> notes =
        Stream.concat(units.notes().stream(), coding.notes(table, counts, design).stream())
            .toList();
    return new Input(
        new Dataset(counts, design, table, coding, notes, Map.of()), new Json(), files);
  }

  /** Refuses covariates that a fit cannot use. The reader has already seen to those from files. */
  void require(DesignCoding coding) {
    for (String variable : coding.variables()) {
      Column.Kind kind = complete(variable).kind();
      if (kind != coding.kind(variable)) {
        throw new InputException(
            (Names.quote(variable)
                    + " is of the kind "
                    + Forms.word(kind)
                    + ", but was of the kind ")
                + (Forms.word(coding.kind(variable)) + " in the fit. Give it as it was then."));
      }
    }
  }

  private Column complete(String variable) {
    Column column = covariates().column(variable);
    int[] missing = IntStream.range(0, column.size()).filter(column::isMissing).toArray();
    if (missing.length > 0) {
      throw new InputException(
          (Names.quote(variable)
                  + " has no value for "
                  + Names.amount(missing.length, "unit")
                  + ": ")
              + Names.some(Names.select(covariates().unitNames(), missing))
              + ". Fill it in, or leave those units out.");
    }
    return column;
  }
}
