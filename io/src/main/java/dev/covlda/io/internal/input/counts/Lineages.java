package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Tables that list every rank of a taxonomy, as MetaPhlAn and Kraken's tools write them, so that a
 * read is counted again at each rank.
 */
final class Lineages {
  private static final Pattern RANKED = Pattern.compile("(?:.*[|;] ?)?([a-z])__?[^|;]*");
  private static final Pattern UNPLACED = Pattern.compile("(?i)unclassified|unknown|unassigned");

  /** Estimated reads are rounded at each rank, so children may exceed their parent a little. */
  private static final double SLACK = 0.02;

  private Lineages() {}

  /** Returns the places to keep, with a note if that is not all of them. */
  static int[] kept(Axis axis, Supplier<long[]> sums, Source source) {
    InputSettings.Rank rank = source.reading().settings().rank;
    List<String> names = axis.names();
    int[] parents = parents(names);
    if (IntStream.of(parents).allMatch(parent -> parent < 0)) {
      return axis.where(name -> true);
    }
    long[] totals = sums.get();
    long[] below = new long[totals.length];
    int[] children = new int[totals.length];
    for (int i = 0; i < parents.length; i++) {
      if (parents[i] >= 0) {
        below[parents[i]] += totals[i];
        children[parents[i]]++;
      }
    }
    int[] inner = IntStream.range(0, totals.length).filter(i -> children[i] > 0).toArray();
    // QIIME also lists "Bacteria" beside "Bacteria;Firmicutes", for the reads placed no lower.
    boolean clades =
        IntStream.range(0, parents.length)
            .allMatch(
                i ->
                    parents[i] < 0
                        || (names.get(i).contains("|") && RANKED.matcher(names.get(i)).matches()));
    long equal = IntStream.of(inner).filter(i -> below[i] == totals[i] && below[i] > 0).count();
    long exceeded =
        IntStream.of(inner).filter(i -> below[i] > totals[i] * (1 + SLACK) + children[i]).count();
    if (clades ? 10 * exceeded > inner.length : exceeded > 0 || 2 * equal < inner.length) {
      return axis.where(name -> true);
    }
    int[] kept =
        IntStream.range(0, totals.length)
            .filter(
                i ->
                    rank == null
                        ? children[i] == 0 && !UNPLACED.matcher(names.get(i)).matches()
                        : isAt(rank, names.get(i)))
            .toArray();
    source.reading().heed("--rank");
    String chosen =
        rank == null
            ? "the lowest rank of each lineage"
            : "the rank " + rank.name().toLowerCase(Locale.ROOT);
    if (kept.length == 0) {
      throw source.error("no name is marked as of " + chosen + ". Choose another --rank.");
    }
    long top =
        IntStream.range(0, totals.length)
            .filter(i -> parents[i] < 0)
            .mapToLong(i -> totals[i])
            .sum();
    long lost = top - IntStream.of(kept).mapToLong(i -> totals[i]).sum();
    source.note(
        ("each read is listed at every rank, so only " + chosen + " was kept: ")
            + (Names.amount(kept.length, "clade") + ".")
            + (lost > 0
                ? " That leaves out " + Names.amount(lost, "read") + " that were not placed so low."
                : "")
            + (clades ? " --rank chooses a rank." : ""));
    return kept;
  }

  /** Returns the place of each name's nearest listed ancestor, or -1. */
  private static int[] parents(List<String> names) {
    int[] parents = new int[names.size()];
    Arrays.fill(parents, -1);
    if (names.stream().noneMatch(name -> lastSeparator(name, name.length()) > 0)) {
      return parents;
    }
    Map<String, Integer> places = Names.places(names);
    for (int i = 0; i < parents.length; i++) {
      String name = names.get(i);
      for (int end = lastSeparator(name, name.length());
          end > 0 && parents[i] < 0;
          end = lastSeparator(name, end)) {
        parents[i] = places.getOrDefault(name.substring(0, end), -1);
      }
    }
    return parents;
  }

  private static int lastSeparator(String name, int before) {
    return Math.max(name.lastIndexOf('|', before - 1), name.lastIndexOf(';', before - 1));
  }

  private static boolean isAt(InputSettings.Rank rank, String name) {
    Matcher last = RANKED.matcher(name);
    return last.matches() && rank.name().startsWith(last.group(1).toUpperCase(Locale.ROOT));
  }
}
