package dev.covlda.internal.summary;

import dev.covlda.Estimate;
import dev.covlda.Interval;
import dev.covlda.internal.diagnostics.Convergence;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One number's posterior, without its draws. Diagnostics are NaN where they are undefined.
 *
 * @param frozenChains the chains, by position from 0, in which it stopped moving
 */
public record ParameterSummary(
    double mean,
    double sd,
    double lower,
    double upper,
    double rhat,
    double essBulk,
    double essTail,
    List<Integer> frozenChains) {

  public static ParameterSummary of(double[][] chains, double level) {
    Estimate estimate = Estimate.of(chains);
    Interval interval = estimate.interval(level);
    return new ParameterSummary(
        estimate.mean(),
        estimate.sd(),
        interval.lower(),
        interval.upper(),
        estimate.rhat(),
        estimate.essBulk(),
        estimate.essTail(),
        IntStream.range(0, chains.length)
            .filter(chain -> Convergence.frozen(chains[chain]))
            .boxed()
            .toList());
  }

  /** Returns the smaller of the two sizes. That of the tail is undefined when many draws tie. */
  public double leastEss() {
    return essTail < essBulk ? essTail : essBulk;
  }

  /** Returns whether the interval excludes zero. */
  public boolean significant() {
    return lower > 0 || upper < 0;
  }
}
