package dev.covlda.bench;

import dev.covlda.io.internal.output.Json;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.Median;
import org.apache.commons.statistics.descriptive.StandardDeviation;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * One side's time over the base's, with a 95% interval. Each fork gives the median of its paired
 * log ratios; the interval is Student's over forks, and so is unbounded for one fork.
 */
record Ratio(double baseSeconds, double seconds, double estimate, double lower, double upper) {

  /** Takes seconds as [fork][round]. */
  static Ratio of(double[][] base, double[][] other) {
    double[] logs =
        IntStream.range(0, base.length)
            .mapToDouble(
                fork ->
                    median(
                        IntStream.range(0, base[fork].length)
                            .mapToDouble(round -> Math.log(other[fork][round] / base[fork][round]))
                            .toArray()))
            .toArray();
    double mean = Mean.of(logs).getAsDouble();
    double margin =
        logs.length < 2
            ? Double.POSITIVE_INFINITY
            : TDistribution.of(logs.length - 1).inverseCumulativeProbability(0.975)
                * StandardDeviation.of(logs).getAsDouble()
                / Math.sqrt(logs.length);
    return new Ratio(
        median(base),
        median(other),
        Math.exp(mean),
        Math.exp(mean - margin),
        Math.exp(mean + margin));
  }

  private static double median(double[][] values) {
    return median(Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray());
  }

  private static double median(double[] values) {
    return Median.withDefaults().evaluate(values);
  }

  /** Returns whether the other side is slower beyond both the threshold and the noise. */
  boolean slowerBy(double threshold) {
    return estimate > 1 + threshold && lower > 1;
  }

  String describe(String name) {
    return String.format(
        Locale.ROOT,
        "%-34s %9.3f ms against %9.3f ms   ratio %.2f (%.2f to %.2f)",
        name,
        1e3 * seconds,
        1e3 * baseSeconds,
        estimate,
        lower,
        upper);
  }

  Json toJson(String name) {
    return new Json()
        .put("name", name)
        .put("base_seconds", baseSeconds)
        .put("seconds", seconds)
        .put("ratio", estimate)
        .put("lower", lower)
        .put("upper", upper);
  }
}
