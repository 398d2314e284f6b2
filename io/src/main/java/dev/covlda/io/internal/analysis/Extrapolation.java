package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.predict.FittedLevels;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds new units whose covariates, groups or positions lie beyond the fitted ones. */
public final class Extrapolation {
  /** Fresh samples often step just outside a range, which is no cause for a warning. */
  private static final double MARGIN = 0.25;

  private Extrapolation() {}

  /** Returns a warning for each covariate that leaves its fitted range by a quarter of it. */
  public static List<String> warnings(
      DesignCoding coding, CovariateTable fitted, CovariateTable given) {
    List<String> warnings = new ArrayList<>();
    for (String variable : coding.fixedVariables()) {
      Column known = fitted.column(variable);
      if (!known.isNumeric()) {
        continue;
      }
      var range = Arrays.stream(known.numbers()).filter(Double::isFinite).summaryStatistics();
      double margin = MARGIN * (range.getMax() - range.getMin());
      double[] values = given.column(variable).numbers();
      int[] far =
          IntStream.range(0, values.length)
              .filter(
                  unit ->
                      values[unit] < range.getMin() - margin
                          || values[unit] > range.getMax() + margin)
              .toArray();
      if (far.length > 0) {
        warnings.add(
            (Names.quote(variable) + " is far outside its fitted range (")
                + (CovariateValues.label(known, range.getMin()) + " to ")
                + (CovariateValues.label(known, range.getMax()) + ") in ")
                + (Names.amount(far.length, "unit") + ": ")
                + Names.some(Names.select(given.unitNames(), far))
                + ". Those predictions extrapolate; check the covariate's scale.");
      }
    }
    return warnings;
  }

  /**
   * Returns a note for each random term that has levels the fit never saw. It also shows a misspelt
   * group, or coordinates on another scale.
   */
  public static List<String> newLevels(Design fitted, Design given) {
    FittedLevels known = new FittedLevels(fitted);
    List<String> notes = new ArrayList<>();
    for (int index = 0; index < given.randomTerms().size(); index++) {
      RandomTerm term = given.randomTerms().get(index);
      int[] unseen = known.unseen(index, term);
      if (unseen.length > 0 && term.isField()) {
        notes.add(describeField(known, index, term, unseen));
      } else if (unseen.length > 0) {
        notes.add(
            (term.name() + " has " + Names.amount(unseen.length, "new group") + ": ")
                + Names.some(Names.select(term.levels(), unseen))
                + ". Their effects are unknown, and are averaged over.");
      }
    }
    return notes;
  }

  private static String describeField(
      FittedLevels known, int index, RandomTerm field, int[] unseen) {
    double farthest =
        Arrays.stream(unseen)
            .mapToDouble(level -> known.distance(index, field.position(level)))
            .max()
            .orElseThrow();
    return (field.name() + " is interpolated at " + Names.amount(unseen.length, "new position"))
        + (", up to " + Names.number(new BigDecimal(farthest, new MathContext(3)).doubleValue()))
        + " from a fitted one.";
  }
}
