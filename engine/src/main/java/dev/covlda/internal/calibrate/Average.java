package dev.covlda.internal.calibrate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.StandardDeviation;

/** A mean over sets. Its standard error counts sets, since a set's slopes are correlated. */
public record Average(double mean, double error) {
  public static <T> Average of(List<T> sets, ToDoubleFunction<T> measure) {
    double[] values = sets.stream().mapToDouble(measure).toArray();
    double spread = values.length < 2 ? Double.NaN : StandardDeviation.of(values).getAsDouble();
    return new Average(Mean.of(values).getAsDouble(), spread / Math.sqrt(values.length));
  }
}
