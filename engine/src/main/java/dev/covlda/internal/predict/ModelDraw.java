package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.PaperVariables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * One posterior draw of all that decides a unit's abundances, whatever the model. Its parts are the
 * clusters, and then the total if that has a regression of its own. Immutable.
 */
public final class ModelDraw {
  /** Far past any real abundance, yet a product of two such rates is a normal double. */
  private static final double LARGEST_LOG_RATE = 300;

  final int clusters;

  /** By part. */
  final double[] dispersions;

  /** Tokens for each clump, by cluster; all 1 without clumps. */
  final double[] clumpSizes;

  private final double[] row;
  private final int[] firstCoefficients;

  /** For each random term, its draw in each regression. */
  private final List<List<TermDraw>> randomTerms = new ArrayList<>();

  /** Reads one draw of the small variables, and takes a reader of the large ones at that draw. */
  public static ModelDraw read(
      Draws draws, int chain, int draw, Design design, Function<String, float[]> large) {
    double[] row = new double[draws.layout().columns()];
    draws.read(chain, draw, row);
    return new ModelDraw(draws.layout(), row, design.randomTerms(), large);
  }

  ModelDraw(
      DrawLayout layout, double[] row, List<RandomTerm> terms, Function<String, float[]> large) {
    this.row = row;
    clusters = layout.clusters();
    boolean separate = layout.has(ExtendedVariables.TOTAL_BETA);
    dispersions = new double[clusters + (separate ? 1 : 0)];
    firstCoefficients = new int[dispersions.length];
    clumpSizes = new double[clusters];
    boolean ownRates = layout.has(ExtendedVariables.RATE_BETA);
    int first = layout.first(ownRates ? ExtendedVariables.RATE_BETA : PaperVariables.BETA);
    for (int cluster = 0; cluster < clusters; cluster++) {
      firstCoefficients[cluster] = first + cluster * layout.terms();
      dispersions[cluster] = row[layout.dispersion(cluster)];
      clumpSizes[cluster] =
          layout.has(ExtendedVariables.CLUMP_SIZE)
              ? row[layout.first(ExtendedVariables.CLUMP_SIZE) + cluster]
              : 1;
    }
    if (separate) {
      firstCoefficients[clusters] = layout.first(ExtendedVariables.TOTAL_BETA);
      dispersions[clusters] = row[layout.first(ExtendedVariables.TOTAL_DISPERSION)];
    }
    for (int term = 0; term < terms.size(); term++) {
      TermDraw own = termDraw(layout, terms, term, false, large);
      randomTerms.add(
          separate ? List.of(own, termDraw(layout, terms, term, true, large)) : List.of(own));
    }
  }

  private TermDraw termDraw(
      DrawLayout layout,
      List<RandomTerm> terms,
      int term,
      boolean ofTotal,
      Function<String, float[]> large) {
    String prefix = ofTotal ? ExtendedVariables.TOTAL : "";
    int parts = ofTotal ? 1 : clusters;
    int sd = layout.first(prefix + ExtendedVariables.RANDOM_SD) + term * parts;
    int field = (int) terms.stream().limit(term).filter(RandomTerm::isField).count();
    return new TermDraw(
        ofTotal ? clusters : 0,
        large.apply(prefix + ExtendedVariables.effect(term)),
        Arrays.copyOfRange(row, sd, sd + parts),
        terms.get(term).isField()
            ? row[layout.first(prefix + ExtendedVariables.FIELD_RANGE) + field]
            : Double.NaN);
  }

  int parts() {
    return dispersions.length;
  }

  boolean separateTotals() {
    return parts() > clusters;
  }

  public double dispersion(int part) {
    return dispersions[part];
  }

  public double clumpSize(int cluster) {
    return clumpSizes[cluster];
  }

  double coefficient(int part, int term) {
    return row[firstCoefficients[part] + term];
  }

  /** Returns a part's log lambda without the random effects. */
  double fixedLogRate(int part, Design design, int unit) {
    return LinearPredictor.at(design, unit, row, firstCoefficients[part]);
  }

  /** Returns a part's lambda in one of the fit's own units, with that unit's random effects. */
  public double fittedRate(int part, Design design, int unit) {
    double logRate = fixedLogRate(part, design, unit);
    for (int index = 0; index < randomTerms.size(); index++) {
      RandomTerm term = design.randomTerms().get(index);
      TermDraw draw = randomTerms.get(index).get(part / clusters);
      logRate += term.weight(unit) * draw.effect(part - draw.firstPart(), term.level(unit));
    }
    return boundedExp(logRate);
  }

  /** Adds, by part, the mean and the variance of one random term's effect times a weight. */
  void addEffect(
      int term, FittedLevels.Link link, double weight, double[] means, double[] variances) {
    for (TermDraw draw : randomTerms.get(term)) {
      draw.addTo(link, weight, means, variances);
    }
  }

  /** Returns what this draw says of a unit. */
  public UnitLaw law(FittedLevels.Unit unit) {
    double[] rates = new double[parts()];
    double[] variances = new double[parts()];
    for (int part = 0; part < rates.length; part++) {
      rates[part] = fixedLogRate(part, unit.design, unit.row);
    }
    for (int term = 0; term < randomTerms.size(); term++) {
      double weight = unit.design.randomTerms().get(term).weight(unit.row);
      addEffect(term, unit.links.get(term), weight, rates, variances);
    }
    for (int part = 0; part < rates.length; part++) {
      rates[part] = boundedExp(rates[part]);
    }
    return new UnitLaw(this, rates, variances);
  }

  static double boundedExp(double logRate) {
    return Math.exp(Math.max(-LARGEST_LOG_RATE, Math.min(LARGEST_LOG_RATE, logRate)));
  }
}
