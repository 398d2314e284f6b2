package dev.covlda.io.internal.input.dataset;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives each unit of the counts its row of covariates: by id, and by row order only without ids.
 */
public final class Join {
  private final RawCovariates table;
  private final List<String> variables;
  private final Source source;
  private final InputSettings settings;

  /** The units, and a row of covariates for each, without the id column. */
  public record Joined(List<String> unitNames, RawCovariates covariates) {}

  private record Match(int column, int found) {}

  /** Prepares a join. The id column, such as a year, stays if it is one of the variables. */
  public Join(RawCovariates table, List<String> variables) {
    this.table = table;
    this.variables = variables;
    source = table.table().source();
    settings = source.reading().settings();
  }

  /** Returns the share of an axis's names that are ids of the covariates. */
  public double shareFound(Axis axis) {
    return axis.isNamed() ? (double) bestMatch(axis).found / axis.size() : 0;
  }

  private Match bestMatch(Axis units) {
    int evident = Ids.find(table, settings.covariateIdColumn, units.title());
    Set<String> names = new HashSet<>(units.names());
    Match best = new Match(evident, evident == Ids.NONE ? 0 : found(names, evident));
    boolean search = settings.covariateIdColumn == null && units.isNamed();
    for (int column = 0;
        search && best.found < names.size() && column < table.names().size();
        column++) {
      int found = found(names, column);
      // A few values of a numeric covariate equal some numeric ids by chance.
      if (found > best.found && 2 * found > Math.min(units.size(), table.rows())) {
        best = new Match(column, found);
      }
    }
    return best;
  }

  private int found(Set<String> names, int column) {
    return (int) table.cells(column).stream().filter(names::contains).distinct().count();
  }

  /** Joins to counts whose units are rows. Units that the join adds are added to their cells. */
  public Joined to(RawCounts counts) {
    Axis units = counts.rows();
    Match match = bestMatch(units);
    if (match.column == Ids.NONE || units.origin() == Axis.Origin.ABSENT) {
      return byOrder(counts, match.column);
    }
    List<String> ids = table.cells(match.column);
    boolean onlyRowNumbers = table.names().get(match.column).isEmpty() && Axis.areRowNumbers(ids);
    boolean unrelated =
        units.isNamed()
            ? onlyRowNumbers && match.found == 0
            : match.found == 0
                || (match.found < units.size()
                    && ids.size() == units.size()
                    && Axis.areRowNumbers(ids));
    return unrelated ? byOrder(counts, match.column) : byId(counts, match.column);
  }

  private Joined byOrder(RawCounts counts, int idColumn) {
    Axis units = counts.rows();
    if (units.size() != table.rows()) {
      boolean otherWay = counts.columns().size() == table.rows();
      throw source.error(
          ("it has "
                  + amount(table.rows(), "row")
                  + ", but "
                  + counts.source()
                  + " has "
                  + amount(units.size(), "unit"))
              + ". They share no ids, so rows are matched by their order and must be as many. "
              + (otherWay
                  ? "If the units are the columns of the counts, give --transpose."
                  : "Give both files an id column."));
    }
    source.note("matched to the counts by row order, since the two share no ids.");
    if (units.isNamed() || idColumn == Ids.NONE) {
      return new Joined(units.names(), without(idColumn));
    }
    return new Joined(Ids.of(table, idColumn), without(idColumn));
  }

  private RawCovariates without(int idColumn) {
    boolean used =
        idColumn != Ids.NONE && Names.indexOf(variables, table.names().get(idColumn)) >= 0;
    return used ? table : table.without(idColumn);
  }

  private Joined byId(RawCounts counts, int idColumn) {
    Ids.requireDistinct(table, idColumn);
    List<String> ids = table.cells(idColumn);
    List<String> units = counts.rows().names();
    Map<String, Integer> rowOf = Names.places(ids);
    Map<String, Integer> unitOf = Names.places(units);
    List<String> missing = units.stream().filter(unit -> !rowOf.containsKey(unit)).toList();
    List<String> extra = ids.stream().filter(id -> !unitOf.containsKey(id)).toList();
    if (missing.size() == units.size() || (!missing.isEmpty() && !settings.dropIncomplete)) {
      throw missing(counts, idColumn, missing, extra);
    }
    if (!missing.isEmpty()) {
      source.note(
          "dropped "
              + amount(missing.size(), "unit")
              + " with no row here: "
              + Names.some(missing)
              + ".");
    }
    List<String> kept =
        missing.isEmpty() ? units : units.stream().filter(rowOf::containsKey).toList();
    if (!extra.isEmpty() && settings.absentAsEmpty) {
      kept = Ids.of(table, idColumn);
      source.note(
          "added "
              + amount(extra.size(), "empty unit")
              + " for the ids with no counts: "
              + Names.some(extra)
              + ".");
    } else if (!extra.isEmpty()) {
      source.note(
          ("left out " + amount(extra.size(), "row") + " with no counts: " + Names.some(extra))
              + ". If nothing was found in these units, give --absent-as-empty.");
    }
    if (!kept.equals(units)) {
      counts
          .cells()
          .selectRows(kept.stream().mapToInt(id -> unitOf.getOrDefault(id, -1)).toArray());
    }
    int[] rows = kept.stream().mapToInt(id -> rowOf.getOrDefault(id, -1)).toArray();
    return new Joined(kept, without(idColumn).select(rows));
  }

  private InputException missing(
      RawCounts counts, int idColumn, List<String> missing, List<String> extra) {
    String column = "the column " + Names.quote(table.names().get(idColumn));
    String nearest =
        Names.nearest(missing.get(0), extra)
            .map(
                id ->
                    " Is " + Names.quote(missing.get(0)) + " the same as " + Names.quote(id) + "?")
            .orElse("");
    if (missing.size() < counts.rows().size()) {
      return source.error(
          (column
                  + " lacks "
                  + amount(missing.size(), "id")
                  + " of "
                  + counts.source()
                  + ": "
                  + Names.some(missing)
                  + "."
                  + nearest)
              + " Add or correct the rows, or give --drop-incomplete.");
    }
    return source.error(
        ("no id in "
                + column
                + " ("
                + Names.some(extra, 3)
                + ") is a unit of "
                + counts.source()
                + " ("
                + Names.some(missing, 3)
                + ")."
                + nearest)
            + " Name the ids with --covariate-id-column, or give --covariate-id-column none to match by row order.");
  }
}
