package dev.covlda.internal.settings;

import java.util.List;

/** How the values of a setting are typed and stored. */
public interface Form<T> {
  /** Returns what stands for the value in help, such as N or on|off. A switch has none. */
  String label();

  /**
   * Reads what was typed. Only a {@link #repeatable} form is given more than one text.
   *
   * @param usual the default, which some texts keep in whole or in part
   * @throws IllegalArgumentException with a message that can follow the setting's key
   */
  T parse(List<String> texts, T usual);

  /** Returns a number, a word, a boolean, or a list of those, whose texts parse to the value. */
  Object plain(T value);

  default boolean repeatable() {
    return false;
  }
}
