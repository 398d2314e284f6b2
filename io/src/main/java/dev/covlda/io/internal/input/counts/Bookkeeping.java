package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Leaves out what is named like a category but is none, in any format and on either side. */
public final class Bookkeeping {
  /**
   * The tallies of unassigned reads from HTSeq, STAR and HUMAnN. R writes an X before the first.
   */
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(X?__)?(no_feature|too_low_aQual|not_aligned|alignment_not_unique)|X?__ambiguous"
              + "|N_(unmapped|multimapping|noFeature|ambiguous)|UNMAPPED|UNGROUPED|UNINTEGRATED");

  /** CITE-seq-Count ends each tag's name with its barcode, and adds a row for all other reads. */
  private static final Pattern TAG = Pattern.compile(".+-[ACGT]{6,}|unmapped");

  private Bookkeeping() {}

  /** Returns the counts without summaries and higher ranks. The given ones are spent. */
  public static RawCounts removed(RawCounts counts) {
    Source source = counts.source();
    RawCounts rest = counts;
    for (Finder finder : List.<Finder>of(Bookkeeping::withoutSummaries, Lineages::kept)) {
      int[] rows =
          rest.rows().isNamed() ? finder.kept(rest.rows(), rest.cells()::rowTotals, source) : null;
      if (rows != null && rows.length < rest.rows().size()) {
        rest = rest.selectRows(rows);
        // Such names belong to categories, so the units are on the other side.
        rest =
            rest.units() == RawCounts.Units.ALWAYS_ROWS
                ? rest
                : rest.withUnits(RawCounts.Units.USUALLY_COLUMNS);
      }
      int[] columns =
          rest.columns().isNamed()
              ? finder.kept(rest.columns(), rest.cells()::columnTotals, source)
              : null;
      if (columns != null && columns.length < rest.columns().size()) {
        rest = rest.selectColumns(columns);
      }
    }
    return rest;
  }

  private interface Finder {
    int[] kept(Axis axis, Supplier<long[]> sums, Source source);
  }

  private static int[] withoutSummaries(Axis axis, Supplier<long[]> sums, Source source) {
    // Early HTSeq wrote no underscores, and "ambiguous" alone is a word.
    boolean early = axis.names().contains("no_feature");
    boolean tags = axis.size() > 1 && axis.names().stream().allMatch(TAG.asMatchPredicate());
    Predicate<String> summary =
        name ->
            SUMMARY.matcher(name).matches()
                || (early && name.equals("ambiguous"))
                || (tags && name.equals("unmapped"));
    int[] found = axis.where(summary);
    if (found.length > 0) {
      long[] totals = sums.get();
      source.note(
          ("left out " + Names.some(Names.select(axis.names(), found)) + ", which tally ")
              + (Names.amount(
                      IntStream.of(found).mapToLong(i -> totals[i]).sum(), "unassigned read")
                  + "."));
    }
    return axis.where(summary.negate());
  }

  /** Applies --drop-rows to a format that has no rows of text: it names units or categories. */
  public static RawCounts withoutDropped(RawCounts counts) {
    Source source = counts.source();
    List<String> patterns = source.reading().settings().droppedRows;
    if (patterns.isEmpty()) {
      return counts;
    }
    List<String> names =
        Stream.of(counts.rows(), counts.columns())
            .filter(Axis::isNamed)
            .flatMap(axis -> axis.names().stream())
            .toList();
    for (String pattern : patterns) {
      if (names.stream().noneMatch(name -> Names.matches(name, pattern))) {
        throw source.error(
            "nothing in this file is named " + Names.quote(pattern) + ", as --drop-rows has it.");
      }
    }

    Predicate<String> dropped =
        name -> patterns.stream().anyMatch(pattern -> Names.matches(name, pattern));
    source.note(
        "left out "
            + Names.some(names.stream().filter(dropped).toList())
            + ", as --drop-rows asks.");
    Function<Axis, int[]> kept = axis -> axis.where(name -> !axis.isNamed() || !dropped.test(name));
    return counts.selectRows(kept.apply(counts.rows())).selectColumns(kept.apply(counts.columns()));
  }
}
