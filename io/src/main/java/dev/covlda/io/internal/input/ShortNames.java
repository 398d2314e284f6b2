package dev.covlda.io.internal.input;

import java.util.AbstractList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A view of names for people to read. A name that is too long is cut, and begins with its place in
 * the list, from 1. That keeps it distinct, and finds it in the files, which hold it whole.
 */
public final class ShortNames extends AbstractList<String> {
  /** Nobody reads a sequence of bases, so a few of them do as well as many. */
  private static final Pattern SEQUENCE = Pattern.compile("(?i)[ACGTUNRYSWKMBDHV]{40,}+");

  private static final int SEQUENCE_SHOWN = 16;

  private final List<String> names;
  private final int longest;

  public ShortNames(List<String> names, int longest) {
    this.names = names;
    this.longest = longest;
  }

  @Override
  public String get(int place) {
    String name = names.get(place);
    boolean sequence = SEQUENCE.matcher(name).matches();
    if (!sequence && name.codePointCount(0, name.length()) <= longest) {
      return name;
    }
    String number = "#" + (place + 1) + " ";
    return number + cut(name, sequence ? SEQUENCE_SHOWN : longest - number.length());
  }

  /** Returns the short form of one of the names. */
  public String of(String name) {
    return get(names.indexOf(name));
  }

  @Override
  public int size() {
    return names.size();
  }

  /** Cuts from the middle, since lineages and paths differ at their ends. */
  public static String cut(String text, int longest) {
    if (text.codePointCount(0, text.length()) <= longest) {
      return text;
    }
    int head = text.offsetByCodePoints(0, longest / 3);
    int tail = text.offsetByCodePoints(text.length(), longest / 3 + 1 - longest);
    return text.substring(0, head) + "…" + text.substring(tail);
  }
}
