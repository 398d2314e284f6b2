package dev.covlda.io.internal.input.dataset;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.ShortNames;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Counts and covariates, joined and ready to fit.
 *
 * @param notes what was assumed, left out or looked odd, for the user to read
 * @param checksums the SHA-256 of each file, in hexadecimal, by its role
 */
public record Dataset(
    Counts counts,
    Design design,
    CovariateTable covariates,
    DesignCoding coding,
    List<String> notes,
    Map<String, String> checksums) {
  private static final int LONGEST_NAME = 60;

  /** Returns lines that say what was understood. {@link #notes} say what was dropped. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    int empty =
        (int) IntStream.range(0, counts.units()).filter(u -> counts.unitTotal(u) == 0).count();
    long unused =
        IntStream.range(0, counts.categories()).filter(c -> counts.categoryTotal(c) == 0).count();
    lines.add("Units:       " + sized(counts.unitNames(), empty, "empty"));
    lines.add("Categories:  " + sized(counts.categoryNames(), unused, "unused"));
    lines.add(
        String.format(
            Locale.ROOT,
            "Tokens:      %,d in %s",
            counts.tokens(),
            amount(counts.cells(), "non-zero cell")));
    lines.add("Formula:     " + coding.formula());
    lines.add("Terms:       " + design.terms().size() + ": " + String.join(", ", design.terms()));
    for (String variable : coding.fixedVariables()) {
      lines.add("Covariate:   " + variable + ": " + describe(variable));
    }
    for (RandomTerm term : design.randomTerms()) {
      int levels = term.levels().size();
      lines.add(
          ("Random term: " + term.name() + ": ")
              + (term.isField()
                  ? amount(levels, "position")
                  : amount(levels, "group") + ": " + some(term.levels())));
    }
    return lines;
  }

  private String describe(String variable) {
    List<String> levels = coding.levels(variable);
    if (!levels.isEmpty()) {
      return amount(levels.size(), "level") + ": " + some(levels);
    }
    Column column = covariates.column(variable);
    if (!column.isNumeric()) {
      return "text";
    }
    var range = Arrays.stream(column.numbers()).summaryStatistics();
    return (column.kind() == Column.Kind.DATE ? "dates, as days since 1970, " : "numbers ")
        + ("from " + rounded(range.getMin()) + " to " + rounded(range.getMax()));
  }

  private static String rounded(double value) {
    return Names.number(new BigDecimal(value, new MathContext(8)).doubleValue());
  }

  private static String sized(List<String> names, long zero, String word) {
    return String.format(Locale.ROOT, "%,d (%,d %s): %s", names.size(), zero, word, some(names));
  }

  private static String some(List<String> names) {
    return Names.some(new ShortNames(names, LONGEST_NAME));
  }
}
