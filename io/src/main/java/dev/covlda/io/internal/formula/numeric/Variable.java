package dev.covlda.io.internal.formula.numeric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.descriptive.Quantile;

/** A number for each fitted unit, as centres and knots need it: the units may be elsewhere. */
public interface Variable {
  /** A function of one unit's value. */
  interface Term extends DoubleUnaryOperator, Serializable {}

  double sum(Term term);

  /** Counts the distinct values, up to a limit. */
  long distinct(int most);

  /** Returns quantiles as R computes them, of all values or of the distinct ones. */
  double[] quantiles(double[] shares, boolean distinct);

  /** Returns the values from low to high. */
  Variable within(double low, double high);

  /** The values of units that are all here. */
  record Local(double[] values) implements Variable {
    @Override
    public double sum(Term term) {
      return Arrays.stream(values).map(term).sum();
    }

    @Override
    public Local within(double low, double high) {
      return new Local(Arrays.stream(values).filter(x -> x >= low && x <= high).toArray());
    }

    @Override
    public long distinct(int most) {
      return Arrays.stream(values).distinct().limit(most).count();
    }

    @Override
    public double[] quantiles(double[] shares, boolean distinct) {
      return Quantile.withDefaults()
          .withCopy(true)
          .with(Quantile.EstimationMethod.HF7)
          .evaluate(distinct ? Arrays.stream(values).distinct().toArray() : values, shares);
    }
  }

  /** The values that a query gives in each part of a population. */
  record Spread(Population population, Population.Query<double[]> values) implements Variable {
    @Override
    public double sum(Term term) {
      Population.Query<double[]> own = values;
      return population.each((table, totals) -> new Local(own.on(table, totals)).sum(term)).stream()
          .mapToDouble(Double::doubleValue)
          .sum();
    }

    @Override
    public Variable within(double low, double high) {
      Population.Query<double[]> own = values;
      return new Spread(
          population,
          (table, totals) -> new Local(own.on(table, totals)).within(low, high).values());
    }

    @Override
    public long distinct(int most) {
      Population.Query<double[]> own = values;
      return population
          .each(
              (table, totals) ->
                  Arrays.stream(own.on(table, totals)).distinct().limit(most).toArray())
          .stream()
          .flatMapToDouble(Arrays::stream)
          .distinct()
          .limit(most)
          .count();
    }

    @Override
    public double[] quantiles(double[] shares, boolean distinct) {
      return population.quantiles(values, shares, distinct);
    }
  }
}
