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
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each unit of the counts its row of covariates: by id, and by row order only without ids.
 */
public final class Join {
  private final RawCovariates table;
  private final List<String> variables;
  private final Source source;
  private final InputSettings settings;

  /** The units, and tables with a row of covariates for each, without their id columns. */
  public record Joined(List<String> unitNames, List<RawCovariates> tables) {}

  private record Match(int column, int found) {}

  /** Prepares a join. The id column, such as a year, stays if it is one of the variables. */
  public Join(RawCovariates table, List<String> variables) {
    this.table = table;
    this.variables = variables;
    source = table.table().source();
    settings = source.reading().settings();
  }

  /**
   * Returns the share of an axis's names that are ids of the covariates.
   *
   * @param loosely whether a tool may have changed their spelling
   */
  public double shareFound(Axis axis, boolean loosely) {
    if (!axis.isNamed()) {
      return 0;
    }
    Respelling respelling = loosely ? respelling(axis) : null;
    return (double) bestMatch(respelling == null ? axis : Axis.named(respelling.names())).found
        / axis.size();
  }

  private @Nullable Respelling respelling(Axis units) {
    if (!units.isNamed()) {
      return null;
    }
    Match match = bestMatch(units);
    if (match.found == units.size() || InputSettings.NO_COLUMN.equals(settings.covariateIdColumn)) {
      return null;
    }
    int column = Math.max(0, match.column);
    List<String> ids = table.cells(column);
    // R also names nameless columns X1, X2 and so on.
    boolean counter =
        Axis.areRowNumbers(ids)
            && (table.names().get(column).isEmpty() || ids.size() != units.size());
    return counter ? null : Respelling.of(units.names(), ids);
  }

  /** Spells the units' names as the covariates do. */
  public RawCounts respelt(RawCounts counts) {
    Axis units = counts.rows();
    Respelling respelling = respelling(units);
    if (respelling == null) {
      return counts;
    }
    int example = Arrays.mismatch(units.names().toArray(), respelling.names().toArray());
    counts
        .source()
        .note(
            ("took "
                    + Names.quote(units.names().get(example))
                    + " for "
                    + Names.quote(respelling.names().get(example)))
                + (" of " + source + ", and so on, " + respelling.how() + "."));
    Set<String> unfilled =
        Set.copyOf(Names.select(respelling.names(), units.where(units.unfilled()::contains)));
    return counts.withAxes(
        new Axis(respelling.names(), units.origin(), units.title(), unfilled), counts.columns());
  }

  /** Returns the join for some of the units. Rows that match by order leave with their units. */
  public Join keeping(Axis units, int[] kept) {
    return isByOrder(units, bestMatch(units)) && units.size() == table.rows()
        ? new Join(table.select(kept), variables)
        : this;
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
    Match match = bestMatch(counts.rows());
    if (isByOrder(counts.rows(), match)) {
      return byOrder(counts, match.column);
    }
    boolean guessed =
        match.column != Ids.find(table, settings.covariateIdColumn, counts.rows().title());
    // A rank or a day can hold the very numbers that name the units.
    if (guessed && table.cells(match.column).stream().allMatch(id -> id.matches("[1-9][0-9]*|0"))) {
      source.note(
          ("took "
                  + Names.quote(table.names().get(match.column))
                  + " for the units' ids, since it holds their numbers.")
              + " If it is a covariate, name the ids with --covariate-id-column, or give it none to match rows by their order.");
    }
    return byId(counts, match.column);
  }

  private boolean isByOrder(Axis units, Match match) {
    if (match.column == Ids.NONE || units.origin() == Axis.Origin.ABSENT) {
      return true;
    }
    List<String> ids = table.cells(match.column);
    boolean onlyRowNumbers = table.names().get(match.column).isEmpty() && Axis.areRowNumbers(ids);
    return units.isNamed()
        ? onlyRowNumbers && match.found == 0
        : match.found == 0
            || (match.found < units.size()
                && ids.size() == units.size()
                && Axis.areRowNumbers(ids));
  }

  private Joined byOrder(RawCounts counts, int idColumn) {
    Axis units = counts.rows();
    if (units.size() != table.rows()) {
      // Only a table that was read as it lies can still be turned.
      boolean otherWay =
          counts.columns().size() == table.rows()
              && counts.units() == RawCounts.Units.USUALLY_ROWS
              && settings.unitsInColumns == null;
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
    return new Joined(
        units.isNamed() || idColumn == Ids.NONE ? units.names() : Ids.of(table, idColumn),
        both(counts.covariates(), without(idColumn)));
  }

  /** Where the counts file has a covariate of the same name, the file of covariates comes first. */
  private List<RawCovariates> both(@Nullable RawCovariates own, RawCovariates joined) {
    if (own == null) {
      return List.of(joined);
    }
    List<String> names = own.names();
    List<String> shared = names.stream().filter(joined.names()::contains).toList();
    if (!shared.isEmpty()) {
      source.note(
          "took " + Names.some(shared) + " from here, and not from " + own.table().source() + ".");
    }
    return List.of(own.keeping(column -> !shared.contains(names.get(column))), joined);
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
    RawCovariates own = counts.covariates();
    if (!kept.equals(units)) {
      int[] places = kept.stream().mapToInt(id -> unitOf.getOrDefault(id, -1)).toArray();
      counts.cells().selectRows(places);
      own = own == null ? null : own.select(places);
    }
    int[] rows = kept.stream().mapToInt(id -> rowOf.getOrDefault(id, -1)).toArray();
    return new Joined(kept, both(own, without(idColumn).select(rows)));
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
            + " Spell each unit's id alike in both files.");
  }
}
