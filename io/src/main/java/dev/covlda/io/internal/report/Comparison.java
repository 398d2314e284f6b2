package dev.covlda.io.internal.report;

import dev.covlda.internal.predict.Band;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.internal.summary.Standing;
import dev.covlda.io.internal.analysis.Effects;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One change in a covariate, and the factor by which it multiplies each cluster's abundance.
 *
 * <p>Where one coefficient is the whole effect, the ratio comes from it, so that a sentence never
 * disagrees with the mark in the table. Elsewhere it is the row of effects.csv.
 *
 * @param step the round increase that the ratios are for, when the kind is STEP or DAYS
 * @param ratios by cluster
 * @param term the one coefficient that is the effect, or -1
 */
public record Comparison(
    String covariate, Kind kind, double step, String from, String to, List<Band> ratios, int term) {
  /** How the change is worded. */
  public enum Kind {
    /** A straight line in a number. */
    STEP,
    /** A straight line in a date. */
    DAYS,
    /** Two levels, or two values, that differ by one coefficient. */
    LEVELS,
    /** Two values of a covariate that acts through several terms, averaged over units. */
    AVERAGED
  }

  /** Returns the comparisons in the formula's order. */
  static List<Comparison> all(StoredFit fit, FitSummary summary, Effects effects) {
    List<Comparison> comparisons = new ArrayList<>();
    // Averaging costs more than the rest of the page, so it waits until a covariate needs it.
    List<Effects.Row> rows = null;
    for (String variable : fit.coding().fixedVariables()) {
      Column column = fit.covariates().column(variable);
      List<Comparison> direct = fromCoefficients(fit, summary, column);
      if (direct.isEmpty()) {
        rows = rows == null ? effects.contrasts() : rows;
        comparisons.addAll(averaged(column.name(), rows));
      }
      comparisons.addAll(direct);
    }
    return comparisons;
  }

  /** Returns only those that are one coefficient each, which cost nothing to find. */
  public static List<Comparison> direct(StoredFit fit, FitSummary summary) {
    return fit.coding().fixedVariables().stream()
        .flatMap(name -> fromCoefficients(fit, summary, fit.covariates().column(name)).stream())
        .toList();
  }

  public boolean clear(int cluster) {
    return ratios.get(cluster).lower() > 1 || ratios.get(cluster).upper() < 1;
  }

  /**
   * Returns whether the effect holds in other starts. For an effect of several terms, only its
   * cluster can be looked for.
   */
  public boolean survives(FitResult fit, FitSummary summary, int cluster) {
    if (term >= 0) {
      return summary.coefficients().get(fit.draws().layout().coefficient(cluster, term)).survives();
    }
    return !Standing.contested(fit, cluster);
  }

  private static List<Comparison> averaged(String covariate, List<Effects.Row> rows) {
    Map<String, Comparison> byValue = new LinkedHashMap<>();
    for (Effects.Row row : rows) {
      if (row.covariate().equals(covariate)) {
        byValue
            .computeIfAbsent(
                row.to(),
                to ->
                    new Comparison(
                        covariate, Kind.AVERAGED, 0, row.from(), to, new ArrayList<>(), -1))
            .ratios()
            .add(row.contrast().rateRatio());
      }
    }
    return List.copyOf(byValue.values());
  }

  /** Returns none unless each of the covariate's effects is one coefficient. */
  private static List<Comparison> fromCoefficients(
      StoredFit fit, FitSummary summary, Column column) {
    String name = column.name();
    List<String> terms = fit.result().design().terms();
    List<String> levels = fit.coding().levels(name);
    if (actsElsewhere(name, fit.coding().formula(), terms)) {
      return List.of();
    }
    String quoted = "`" + name + "`";
    String stem = terms.stream().anyMatch(term -> term.startsWith(quoted)) ? quoted : name;
    if (levels.isEmpty()) {
      int term = terms.indexOf(stem);
      return term < 0 || !column.isNumeric() ? List.of() : List.of(ofLine(column, summary, term));
    }
    List<Comparison> comparisons = new ArrayList<>();
    for (String level : levels.subList(1, levels.size())) {
      int term = terms.indexOf(stem + level);
      if (term < 0 || term != terms.lastIndexOf(stem + level)) {
        return List.of();
      }
      comparisons.add(
          new Comparison(
              name, Kind.LEVELS, 1, levels.get(0), level, ratios(summary, term, 1), term));
    }
    // Without an intercept the first level has a coefficient too, and none is a difference.
    return terms.contains(stem + levels.get(0)) ? List.of() : comparisons;
  }

  private static Comparison ofLine(Column column, FitSummary summary, int term) {
    if (Arrays.stream(column.numbers()).allMatch(x -> x == 0 || x == 1)) {
      return new Comparison(
          column.name(), Kind.LEVELS, 1, "0", "1", ratios(summary, term, 1), term);
    }
    double step = roundStep(column.numbers());
    Kind kind = column.kind() == Column.Kind.DATE ? Kind.DAYS : Kind.STEP;
    return new Comparison(column.name(), kind, step, "", "", ratios(summary, term, step), term);
  }

  private static List<Band> ratios(FitSummary summary, int term, double step) {
    List<FitSummary.Coefficient> rows = summary.coefficients();
    List<Band> ratios = new ArrayList<>();
    for (int row = term; row < rows.size(); row += rows.size() / summary.clusters().size()) {
      ratios.add(band(rows.get(row).posterior(), step).exp());
    }
    return ratios;
  }

  /** Errs towards true, which only costs the simpler wording. */
  private static boolean actsElsewhere(String covariate, String formula, List<String> terms) {
    String start = "(?<![\\p{L}\\p{N}_.])" + Pattern.quote(covariate);
    // In an interaction a level follows the name; in a call the name stands whole.
    Pattern inProduct = Pattern.compile(start);
    Pattern inCall = Pattern.compile("(?s)\\(.*" + start + "(?![\\p{L}\\p{N}_.])");
    int offset = formula.indexOf("offset");
    return (offset >= 0 && inCall.matcher(formula.substring(offset)).find())
        || terms.stream()
            .anyMatch(
                term ->
                    inCall.matcher(term).find()
                        || (term.contains(":") && inProduct.matcher(term).find()));
  }

  static Band band(ParameterSummary posterior, double times) {
    return new Band(times * posterior.mean(), times * posterior.lower(), times * posterior.upper());
  }

  /** Returns 1, 2 or 5 times a power of ten, near the standard deviation. */
  static double roundStep(double[] values) {
    double sd = CheckData.standardDeviation(values);
    if (!(sd > 0)) {
      return 1;
    }
    double power = Math.pow(10, Math.floor(Math.log10(sd)));
    double leading = sd / power;
    double step = power * (leading < 1.5 ? 1 : leading < 3.2 ? 2 : leading < 7.1 ? 5 : 10);
    return step < 1 && Arrays.stream(values).allMatch(x -> x == Math.rint(x)) ? 1 : step;
  }
}
