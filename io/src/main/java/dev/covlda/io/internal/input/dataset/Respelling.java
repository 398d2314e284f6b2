package dev.covlda.io.internal.input.dataset;

import dev.covlda.io.internal.input.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which tools change a sample's name between one file and another.
 *
 * @param names the counts' names, spelt as the covariates spell them
 * @param how says what had changed
 */
record Respelling(List<String> names, String how) {
  private static final Pattern NOT_IN_R_NAMES = Pattern.compile("[^\\p{L}\\p{N}._]");
  private static final Pattern STARTS_R_NAME = Pattern.compile("\\p{L}|\\.(?!\\d)");

  /**
   * What tools add to a sample's name: .sorted.bam, _num, Aligned.out, or pandas' .0 to a number.
   */
  private static final Pattern ENDING = Pattern.compile("[._ -].*\\p{L}.*|\\p{L}.*\\..+|\\.0");

  private static final int LONGEST_ENDING = 200;

  /** Returns a spelling under which more names are ids, each of them once; else null. */
  static @Nullable Respelling of(List<String> names, List<String> ids) {
    Set<String> known = new HashSet<>(ids);
    Respelling files = withoutPaths(names, known);
    if (files != null) {
      return files;
    }
    Map<String, String> byRName = new HashMap<>();
    // Two ids with one spelling in R match neither.
    known.forEach(id -> byRName.merge(inR(id), id, (one, other) -> ""));
    List<String> respelt =
        names.stream()
            .map(
                name -> {
                  String id = known.contains(name) ? name : byRName.getOrDefault(inR(name), "");
                  return !id.isEmpty() && (name.equals(inR(id)) || id.equals(inR(name)))
                      ? id
                      : name;
                })
            .toList();
    return respelt.equals(names) || !Names.repeated(respelt).isEmpty()
        ? null
        : new Respelling(respelt, "since R spells names so");
  }

  /** Spells a name as R's make.names does, which read.csv applies to a header. */
  private static String inR(String name) {
    return NOT_IN_R_NAMES
        .matcher(STARTS_R_NAME.matcher(name).lookingAt() ? name : "X" + name)
        .replaceAll(".");
  }

  /** featureCounts and others head each column with the path of the sample's file. */
  private static @Nullable Respelling withoutPaths(List<String> names, Set<String> ids) {
    List<String> files =
        names.stream().map(name -> name.substring(name.lastIndexOf('/') + 1)).toList();
    String ending = Names.commonEnding(files);
    for (int cut = 0; cut <= Math.min(ending.length(), LONGEST_ENDING); cut++) {
      int length = cut;
      if (cut == 0 || ENDING.matcher(ending.substring(ending.length() - cut)).matches()) {
        List<String> stems =
            files.stream().map(file -> file.substring(0, file.length() - length)).toList();
        if (!stems.equals(names) && ids.containsAll(stems) && Names.repeated(stems).isEmpty()) {
          return new Respelling(stems, "without the folders and the ending that all share");
        }
      }
    }
    return null;
  }
}
