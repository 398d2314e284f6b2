package dev.covlda.internal.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The forms that most settings take. */
public final class Forms {
  /** The word that leaves a value to the data. */
  public static final String AUTO = "auto";

  private record Single<T>(String label, Function<String, T> reader, Function<T, Object> writer)
      implements Form<T> {
    @Override
    public T parse(List<String> texts, T usual) {
      return reader.apply(texts.get(0).strip());
    }

    @Override
    public Object plain(T value) {
      return writer.apply(value);
    }
  }

  private record OrAuto<T>(Form<T> form, T example) implements Form<Optional<T>> {
    @Override
    public String label() {
      return form.label() + "|" + AUTO;
    }

    @Override
    public Optional<T> parse(List<String> texts, Optional<T> usual) {
      if (texts.get(0).strip().equalsIgnoreCase(AUTO)) {
        return Optional.empty();
      }
      number(texts.get(0), "auto or a number");
      return Optional.of(form.parse(texts, example));
    }

    @Override
    public Object plain(Optional<T> value) {
      return value.map(form::plain).orElse(AUTO);
    }
  }

  private Forms() {}

  static Form<Integer> whole(String label, int least, int most) {
    return new Single<>(
        label, text -> (int) within((double) wholeNumber(text), least, most), value -> value);
  }

  static Form<Long> anyWhole() {
    return new Single<>("N", Forms::wholeNumber, value -> value);
  }

  static Form<Double> real(double least, double most) {
    return new Single<>("X", text -> within(number(text), least, most), value -> value);
  }

  static Form<Boolean> toggle() {
    List<String> words = List.of("false", "true");
    return new Single<>("", text -> place(words, text) == 1, value -> value);
  }

  static <E extends Enum<E>> Form<E> choice(Class<E> type) {
    E[] choices = type.getEnumConstants();
    List<String> words = Arrays.stream(choices).map(Forms::word).toList();
    return new Single<>(String.join("|", words), text -> choices[place(words, text)], Forms::word);
  }

  /** Reads the word of a choice. The message of a refusal begins with the key. */
  public static <E extends Enum<E>> E choose(String key, Class<E> type, String word) {
    E any = type.getEnumConstants()[0];
    try {
      return choice(type).parse(List.of(word), any);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(key + " " + e.getMessage(), e);
    }
  }

  /** Lets a number also be the word auto. The example is any value of the form. */
  static <T> Form<Optional<T>> orAuto(Form<T> form, T example) {
    return new OrAuto<>(form, example);
  }

  /** Returns a choice as it is typed: TWO_STAGE is two-stage. */
  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static int place(List<String> words, String text) {
    int index = words.indexOf(text.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw mustBe("one of " + String.join(", ", words), text, null);
    }
    return index;
  }

  private static long wholeNumber(String text) {
    try {
      return new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException("is '" + text + "', which is not a whole number", e);
    }
  }

  private static double number(String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "is '" + text + "', which is not a number, such as 0.5 or 1e-3", e);
    }
  }

  /** Reads a number from a text that might also have been something else. */
  static double number(String text, String wanted) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw mustBe(wanted, text, e);
    }
  }

  private static IllegalArgumentException mustBe(
      String wanted, String text, @Nullable Exception cause) {
    return new IllegalArgumentException("must be " + wanted + ", not '" + text + "'", cause);
  }

  /**
   * Returns the value.
   *
   * @throws IllegalArgumentException if it is out of range
   */
  static double within(double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          "must be from " + text(least) + " to " + text(most) + ", not " + text(value));
    }
    return value;
  }

  /** Returns a plain value as people write it. */
  static String text(Object plain) {
    return plain instanceof Double number && Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : plain.toString();
  }
}
