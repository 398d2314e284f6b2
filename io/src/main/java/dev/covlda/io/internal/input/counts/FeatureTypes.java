package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.util.List;
import java.util.stream.IntStream;

/** Cell Ranger counts antibodies, guides and peaks beside genes. A fit takes one type of them. */
public final class FeatureTypes {
  static final String GENES = "Gene Expression";
  private static final String ALL = "all";

  private FeatureTypes() {}

  /**
   * Names the columns, and keeps those of one type.
   *
   * @param types each column's type; or empty
   */
  public static RawCounts nameColumns(RawCounts counts, List<String> names, List<String> types) {
    int[] kept = kept(counts.source(), names.size(), types);
    if (kept.length < names.size()) {
      counts.cells().selectColumns(kept);
    }
    return counts.withAxes(
        counts.rows(), Axis.named(Labels.madeDistinct(Names.select(names, kept), counts.source())));
  }

  /** Does the same where the features are the rows. */
  public static RawCounts nameRows(RawCounts counts, List<String> names, List<String> types) {
    int[] kept = kept(counts.source(), names.size(), types);
    if (kept.length < names.size()) {
      counts.cells().selectRows(kept);
    }
    return counts.withAxes(
        Axis.named(Labels.madeDistinct(Names.select(names, kept), counts.source())),
        counts.columns());
  }

  private static int[] kept(Source source, int size, List<String> types) {
    String chosen = source.reading().settings().featureType;
    List<String> found = types.stream().distinct().toList();
    if (!found.isEmpty()) {
      source.reading().heed("--feature-type");
    }
    if (found.isEmpty() || (chosen == null ? found.size() == 1 : chosen.equals(ALL))) {
      return IntStream.range(0, size).toArray();
    }
    int type = Names.indexOf(found, chosen == null ? GENES : chosen);
    if (type < 0) {
      throw source.error(
          "its features are of the types "
              + Names.some(found, 20)
              + ". Choose one with --feature-type, or give --feature-type all.");
    }
    int[] kept =
        IntStream.range(0, size).filter(i -> types.get(i).equals(found.get(type))).toArray();
    if (kept.length < size) {
      List<String> others = found.stream().filter(other -> !other.equals(found.get(type))).toList();
      source.note(
          ("kept the features of the type " + Names.quote(found.get(type)) + ", and left out ")
              + (Names.amount((long) size - kept.length, "feature") + " of " + Names.some(others))
              + ". --feature-type chooses another type, or all.");
    }
    return kept;
  }
}
