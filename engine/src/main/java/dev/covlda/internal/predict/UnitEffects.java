package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.UnitState;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The random effects of units that are being placed, kept as offsets of their state. What the fit
 * leaves unknown of a new group or position is sampled from the abundances of the units that share
 * it. Given the fitted positions, new ones are taken to be independent.
 */
final class UnitEffects {
  private final Design design;
  private final UnitState state;
  private final int clusters;
  private final List<Term> terms;

  /** Log lambda without the random effects, as {@code [part][unit]}. */
  private final double[][] fixed;

  /** One random term, by the levels of the new units. */
  private static final class Term {
    final RandomTerm given;
    final FittedLevels.Link[] links;
    final int[][] members;

    /** The unknown part of an effect is the product of these two, as {@code [part][level]}. */
    final double[][] sd;

    final double[][] normal;

    Term(FittedLevels fitted, int index, RandomTerm given, int parts) {
      this.given = given;
      int levels = given.levels().size();
      links = new FittedLevels.Link[levels];
      Arrays.setAll(links, level -> fitted.link(index, given, level));
      sd = new double[parts][levels];
      normal = new double[parts][levels];
      int[] sizes = new int[levels];
      IntStream.range(0, given.units()).forEach(unit -> sizes[given.level(unit)]++);
      members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
      for (int unit = 0; unit < given.units(); unit++) {
        members[given.level(unit)][--sizes[given.level(unit)]] = unit;
      }
    }
  }

  UnitEffects(Design fitted, Design design, UnitState state, ChainSpec spec) {
    this.design = design;
    this.state = state;
    clusters = spec.clusters();
    int parts = clusters + (spec.separateTotals() ? 1 : 0);
    FittedLevels levels = new FittedLevels(fitted);
    terms =
        IntStream.range(0, design.randomTerms().size())
            .mapToObj(term -> new Term(levels, term, design.randomTerms().get(term), parts))
            .toList();
    fixed = new double[terms.isEmpty() ? 0 : parts][design.units()];
  }

  /** Takes over another posterior draw. */
  void set(ModelDraw draw) {
    for (int part = 0; part < fixed.length; part++) {
      Arrays.fill(offsets(part), 0);
      for (int unit = 0; unit < design.units(); unit++) {
        fixed[part][unit] = draw.fixedLogRate(part, design, unit);
      }
    }
    for (int index = 0; index < terms.size(); index++) {
      Term term = terms.get(index);
      for (int level = 0; level < term.links.length; level++) {
        double[] means = new double[fixed.length];
        double[] variances = new double[fixed.length];
        draw.addEffect(index, term.links[level], 1, means, variances);
        for (int part = 0; part < fixed.length; part++) {
          term.sd[part][level] = Math.sqrt(variances[part]);
          shift(term, part, level, means[part] + term.sd[part][level] * term.normal[part][level]);
        }
      }
    }
  }

  /** Draws every unknown effect given the abundances, between two allocations. */
  void step(ModelDraw draw, long key, WorkerPool pool) {
    pool.run(
        fixed.length,
        (part, worker) -> {
          RandomStream random = new RandomStream().restart(Streams.child(key, part));
          for (Term term : terms) {
            for (int level = 0; level < term.links.length; level++) {
              if (term.sd[part][level] > 0) {
                redraw(draw, term, part, level, random);
              }
            }
          }
        });
  }

  private void redraw(ModelDraw draw, Term term, int part, int level, RandomStream random) {
    Response response = response(part);
    int[] counts = state.counts(response)[part % clusters];
    double[] offsets = offsets(part);
    double[] scales = draw.separateTotals() ? state.offsets(response).common() : null;
    double dispersion = draw.dispersions[part];
    double sd = term.sd[part][level];
    double old = term.normal[part][level];
    DoubleUnaryOperator logLikelihood =
        normal -> {
          double sum = 0;
          for (int unit : term.members[level]) {
            double logMean =
                fixed[part][unit] + offsets[unit] + (scales == null ? 0 : scales[unit]);
            double odds =
                ModelDraw.boundedExp(logMean + term.given.weight(unit) * sd * (normal - old))
                    / dispersion;
            sum += counts[unit] * Math.log(odds) - (counts[unit] + dispersion) * Math.log1p(odds);
          }
          return sum;
        };
    term.normal[part][level] = slice(old, logLikelihood, random);
    shift(term, part, level, sd * (term.normal[part][level] - old));
  }

  /** Elliptical slice sampling (Murray, Adams and MacKay 2010), under a standard normal prior. */
  private static double slice(double old, DoubleUnaryOperator logLikelihood, RandomStream random) {
    double other = random.normal();
    double height = logLikelihood.applyAsDouble(old) - random.unitExponential();
    double angle = 2 * Math.PI * random.nextDouble();
    double low = angle - 2 * Math.PI;
    double high = angle;
    while (true) {
      double proposal = old * Math.cos(angle) + other * Math.sin(angle);
      if (logLikelihood.applyAsDouble(proposal) >= height) {
        return proposal;
      }
      if (angle < 0) {
        low = angle;
      } else {
        high = angle;
      }
      angle = low + (high - low) * random.nextDouble();
    }
  }

  private void shift(Term term, int part, int level, double change) {
    double[] offsets = offsets(part);
    for (int unit : term.members[level]) {
      offsets[unit] += term.given.weight(unit) * change;
    }
  }

  private double[] offsets(int part) {
    return state.offsets(response(part)).byPart()[part % clusters];
  }

  private Response response(int part) {
    return part < clusters ? Response.CLUSTERS : Response.TOTAL;
  }
}
