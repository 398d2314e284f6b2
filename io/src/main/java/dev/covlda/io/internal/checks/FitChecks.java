package dev.covlda.io.internal.checks;

import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.checks.ModelChecks;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Forms;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.output.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The checks after a fit, over the columns of its covariates file. */
public final class FitChecks {
  private FitChecks() {}

  /**
   * Returns the checks that failed. The last that asks for a term gives the formula with them all.
   *
   * @param coordinates the two columns that the user named as positions, or none
   */
  public static List<Finding> of(
      FitResult fit, CovariateTable covariates, DesignCoding coding, List<String> coordinates) {
    Suspects suspects = new Suspects(covariates, coding.variables(), fit.design().randomTerms());
    List<Finding> findings = new ArrayList<>();
    for (Finding finding : ModelChecks.of(fit, suspects.all(coordinates))) {
      // A formula that is given each unit's total makes no claim to reproduce it.
      if (finding.kind() != Finding.Kind.TOTALS || !coding.needsTotals()) {
        findings.add(
            finding.columns().stream().map(covariates::column).anyMatch(FitChecks::hasGaps)
                ? finding.adding("Every unit then needs a value, which some now lack.")
                : finding);
      }
    }
    List<String> terms =
        findings.stream().filter(each -> each.kind().needsTerm()).map(Finding::remedy).toList();
    if (!terms.isEmpty()) {
      String formula = coding.formula().strip() + " + " + String.join(" + ", terms);
      String where = fit.facts().whole() == null ? "" : ", on one machine,";
      int last = terms.size() - 1;
      findings.set(
          last,
          findings.get(last).adding("Fit again" + where + " with ", new Remedy.Formula(formula)));
    }
    return List.copyOf(findings);
  }

  private static boolean hasGaps(Column column) {
    return IntStream.range(0, column.size()).anyMatch(column::isMissing);
  }

  /** Returns findings as run.json holds them. */
  public static List<Json> json(List<Finding> findings) {
    return findings.stream()
        .map(
            finding ->
                new Json()
                    .put("kind", Forms.word(finding.kind()))
                    .put("columns", finding.columns())
                    .put("size", finding.size())
                    .put("z", finding.z())
                    .put("remedy", finding.remedy()))
        .toList();
  }
}
