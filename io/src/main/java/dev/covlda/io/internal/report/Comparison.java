package dev.covlda.io.internal.report;

import dev.covlda.internal.predict.Band;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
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
 */
record Comparison(
    String covariate, Kind kind, double step, String from, String to, List<Band> ratios) {

  enum Kind {
    /** A straight line in a number. */
    STEP,
    /** A straight line in a date. */
    DAYS,
    /** Two levels, or two values, that differ by one coefficient. */
    LEVELS,
    /** Two values of a covariate that acts through several terms, averaged over units. */
    AVERAGED
  }

  static List<Comparison> all(StoredFit fit, FitSummary summary, List<Effects.Row> rows) {
    Map<List<String>, List<Band>> ratios = new LinkedHashMap<>();
    for (Effects.Row row : rows) {
      ratios
          .computeIfAbsent(List.of(row.covariate(), row.from(), row.to()), key -> new ArrayList<>())
          .add(row.contrast().rateRatio());
    }
    List<Comparison> comparisons = new ArrayList<>();
    ratios.forEach(
        (key, bands) ->
            comparisons.add(
                new Comparison(key.get(0), Kind.AVERAGED, 0, key.get(1), key.get(2), bands)
                    .simplified(fit, summary)));
    return comparisons;
  }

  private Comparison simplified(StoredFit fit, FitSummary summary) {
    List<String> terms = fit.result().design().terms();
    boolean factor = !fit.coding().levels(covariate).isEmpty();
    int term = terms.indexOf(factor ? covariate + to : covariate);
    boolean hasReference = !factor || !terms.contains(covariate + from);
    if (term < 0 || !hasReference || actsElsewhere(fit.coding().formula(), terms)) {
      return this;
    }
    Column column = fit.covariates().column(covariate);
    boolean levels = factor || Arrays.stream(column.numbers()).allMatch(x -> x == 0 || x == 1);
    double size = levels ? 1 : roundStep(column.numbers());
    List<Band> exact = new ArrayList<>();
    for (int row = term; row < summary.coefficients().size(); row += terms.size()) {
      exact.add(band(summary.coefficients().get(row).posterior(), size).exp());
    }
    Kind line = column.kind() == Column.Kind.DATE ? Kind.DAYS : Kind.STEP;
    return new Comparison(covariate, levels ? Kind.LEVELS : line, size, from, to, exact);
  }

  /** Errs towards true, which only costs the simpler wording. */
  private boolean actsElsewhere(String formula, List<String> terms) {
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
