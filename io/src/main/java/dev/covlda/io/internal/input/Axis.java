package dev.covlda.io.internal.input;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The names along one side of a table of counts.
 *
 * @param title the name of the column that held them; or empty
 * @param unfilled the names whose cells were all left blank, in a table that has no other blanks
 */
public record Axis(List<String> names, Origin origin, String title, Set<String> unfilled) {
  /** How far the names can be trusted as ids. */
  public enum Origin {
    /** The user gave them. */
    NAMED,
    /** The file numbers its rows. Covariates may use the same numbers, or have ids of their own. */
    NUMBERED,
    /** We made them up. */
    ABSENT
  }

  public Axis(List<String> names, Origin origin, String title) {
    this(names, origin, title, Set.of());
  }

  public static Axis named(List<String> names) {
    return new Axis(names, Origin.NAMED, "");
  }

  public static Axis numbered(int first, int size, Origin origin) {
    return new Axis(Names.numbered(first, size), origin, "");
  }

  /** Returns whether ids count up from 0 or 1, as R and pandas write them when there are none. */
  public static boolean areRowNumbers(List<String> ids) {
    int first = !ids.isEmpty() && ids.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, ids.size())
        .allMatch(i -> ids.get(i).equals(Integer.toString(first + i)));
  }

  public boolean isNamed() {
    return origin == Origin.NAMED;
  }

  public int size() {
    return names.size();
  }

  public Axis select(int[] places) {
    return new Axis(Names.select(names, places), origin, title, unfilled);
  }

  public Axis withUnfilled(Set<String> blank) {
    return new Axis(names, origin, title, blank);
  }

  /** Returns the places whose names pass a test. */
  public int[] where(Predicate<String> test) {
    return IntStream.range(0, size()).filter(place -> test.test(names.get(place))).toArray();
  }
}
