package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Points out the rows and columns of a wide table that behave unlike counts. Each may still be
 * real, as a dominant species is, so they stay in.
 */
final class Suspects {
  private static final int MOST_NOTES = 5;
  private static final int FEWEST_CONSTANT = 4;
  private static final int FEWEST_RISING = 8;
  private static final int FEWEST_RIVALS = 5;
  private static final Pattern MEASURE =
      Pattern.compile(
          "year|month|day|lat(itude)?|lon(g|gitude)?|depth|elev(ation)?|altitude|area|length|richness|rep(licate)?|.*tax(onomy)?id");

  private final Source source;
  private final Axis axis;
  private final boolean columns;
  private final int length;
  private final long[] totals;
  private final int[] filled;
  private final int[] previous;
  private final BitSet varies = new BitSet();
  private final BitSet falls = new BitSet();

  /** Sums with a random weight for each cell across: they add up only if the cells do. */
  private final long[] signatures;

  /** The bits of chance against an equality of all cells, by a rough bound. */
  private final int[] evidence;

  private Suspects(RawCounts counts, boolean columns) {
    source = counts.source();
    this.columns = columns;
    axis = columns ? counts.columns() : counts.rows();
    length = (columns ? counts.rows() : counts.columns()).size();
    totals = new long[axis.size()];
    filled = new int[axis.size()];
    previous = new int[axis.size()];
    signatures = new long[axis.size()];
    evidence = new int[axis.size()];
    long[] weights = new SplittableRandom(1).longs(length).toArray();
    counts
        .cells()
        .forEach(
            (row, column, count) ->
                add(columns ? column : row, weights[columns ? row : column], count));
  }

  static void note(RawCounts counts) {
    if (counts.columns().isNamed()) {
      new Suspects(counts, true).note();
    }
    if (counts.rows().isNamed()) {
      new Suspects(counts, false).note();
    }
  }

  private void add(int place, long weight, int count) {
    if (filled[place]++ > 0) {
      if (count != previous[place]) {
        varies.set(place);
      }
      if (count <= previous[place]) {
        falls.set(place);
      }
    }
    previous[place] = count;
    totals[place] += count;
    signatures[place] += weight * count;
    evidence[place] =
        Math.min(
            Long.SIZE, evidence[place] + (Integer.SIZE - Integer.numberOfLeadingZeros(count)) / 2);
  }

  private void note() {
    long tokens = Arrays.stream(totals).sum();
    BitSet subtotals = subtotals();
    int notes = 0;
    for (int i = 0; i < totals.length && notes < MOST_NOTES; i++) {
      String why = subtotals.get(i) ? "is the sum of its neighbours" : oddity(i, tokens);
      if (!why.isEmpty()) {
        notes++;
        String name = axis.names().get(i);
        source.note(
            ("the " + (columns ? "column " : "row ") + Names.quote(name) + " " + why)
                + (". If it is not counts of its own, give "
                    + (columns ? "--ignore-columns " : "--drop-rows "))
                + (Names.asFlagValue(List.of(name)) + "."));
      }
    }
  }

  private String oddity(int i, long tokens) {
    if (columns && filled[i] == length) {
      if (!varies.get(i) && previous[i] > 1 && length >= FEWEST_CONSTANT) {
        return "is " + previous[i] + " in every row";
      } else if (!falls.get(i) && length >= FEWEST_RISING) {
        return "rises in every row, as ids do";
      } else if (length >= FEWEST_CONSTANT
          && MEASURE.matcher(Cells.key(axis.names().get(i))).matches()) {
        return "is named like a measurement, and is never 0";
      }
    }
    return 2 * totals[i] > tokens && totals.length >= FEWEST_RIVALS
        ? "holds " + 100 * totals[i] / tokens + "% of all tokens"
        : "";
  }

  /** Finds the places that equal the sum of two or more just before or after them. */
  private BitSet subtotals() {
    long[] before = new long[totals.length + 1];
    Long2IntOpenHashMap places = new Long2IntOpenHashMap();
    places.defaultReturnValue(-1);
    places.put(0, 0);
    for (int i = 0; i < totals.length; i++) {
      before[i + 1] = before[i] + signatures[i];
      places.putIfAbsent(before[i + 1], i + 1);
    }
    int needed = 8 + Integer.SIZE - Integer.numberOfLeadingZeros(totals.length);
    BitSet found = new BitSet();
    for (int i = 0; i < totals.length; i++) {
      if (evidence[i] >= needed) {
        int start = places.get(before[i] - signatures[i]);
        int end = places.get(before[i + 1] + signatures[i]);
        found.set(i, (start >= 0 && areSeveral(start, i)) || areSeveral(i + 1, end));
      }
    }
    return found;
  }

  private boolean areSeveral(int from, int to) {
    return IntStream.range(from, to).filter(i -> totals[i] > 0).limit(2).count() == 2;
  }
}
