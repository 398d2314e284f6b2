package dev.covlda.io.internal.report;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.Band;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.ShortNames;
import dev.covlda.io.internal.output.Json;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/** Keeps the page small: few digits, bounded names, and samples of what is too many. */
final class Compact {
  private static final int DIGITS = 5;
  private static final int LONGEST_NAME = 120;
  private static final int LONGEST_LISTED = 60;

  private Compact() {}

  static double number(double value) {
    return number(value, DIGITS);
  }

  /** Rounds to significant digits, but never within the whole part. */
  static double number(double value, int digits) {
    if (!Double.isFinite(value) || Math.abs(value) < 1e-15) {
      return value;
    }
    int decimals = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    double scale = Math.pow(10, Math.max(0, decimals));
    return Math.rint(value * scale) / scale;
  }

  static double[] numbers(int size, IntToDoubleFunction values) {
    double[] rounded = new double[size];
    for (int index = 0; index < size; index++) {
      rounded[index] = number(values.applyAsDouble(index));
    }
    return rounded;
  }

  static Json band(Band band) {
    return new Json()
        .put("mean", number(band.mean()))
        .put("lower", number(band.lower()))
        .put("upper", number(band.upper()));
  }

  /** Returns bands as three arrays, which spells each key once. */
  static Json bands(List<Band> bands) {
    return new Json()
        .put("mean", numbers(bands.size(), index -> bands.get(index).mean()))
        .put("lower", numbers(bands.size(), index -> bands.get(index).lower()))
        .put("upper", numbers(bands.size(), index -> bands.get(index).upper()));
  }

  static String name(String text) {
    return ShortNames.cut(text, LONGEST_NAME);
  }

  /** Shortens the names of a model's terms, or of a covariate's values. */
  static List<String> terms(List<String> all) {
    return new ShortNames(all, LONGEST_NAME);
  }

  /** Shortens the names of units, categories or groups, which stand many to a line. */
  static ShortNames names(List<String> all) {
    return new ShortNames(all, LONGEST_LISTED);
  }

  static List<String> names(List<String> all, int[] places) {
    return Names.select(names(all), places);
  }

  /** Returns how many items of a cost fit in a budget, kept between two limits. */
  static int affordable(int budget, int cost, int least, int most) {
    return Math.max(least, Math.min(most, budget / cost));
  }

  /** Returns every index below {@code size}, or a fixed random sample of them, ascending. */
  static int[] sample(int size, int most) {
    if (size <= most) {
      return IntStream.range(0, size).toArray();
    }
    int[] chosen = new CombinationSampler(Streams.of(0), size, most).sample();
    Arrays.sort(chosen);
    return chosen;
  }
}
