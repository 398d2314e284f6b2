package dev.covlda.internal.settings;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One setting. {@link Settings} declares them all.
 *
 * @param key its name in JSON, and that of its flag
 * @param usual its default, which may rest on the settings declared before it
 * @param help whole sentences that end with the default
 */
public record Setting<T>(String key, Form<T> form, Function<Settings, T> usual, String help) {
  /** Returns the texts of a value that {@link Form#plain} gave. */
  public static List<String> texts(Object plain) {
    return plain instanceof List<?> items
        ? items.stream().map(Object::toString).toList()
        : List.of(plain.toString());
  }

  T resolve(@Nullable List<String> texts, Settings earlier) {
    T fallback = usual.apply(earlier);
    try {
      return texts == null || texts.isEmpty() ? fallback : form.parse(texts, fallback);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + " " + e.getMessage(), e);
    }
  }
}
