package dev.covlda.io.internal.formula;

import static dev.covlda.io.internal.formula.DesignCodingTest.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Design;
import dev.covlda.io.DataReader;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows each fix that a formula's errors suggest, and checks the design that it leads to. */
class AdviceTest {
  private static final CovariateTable TABLE =
      new CovariateTable(
          Names.numbered(1, 4),
          List.of(
              Column.ofNumbers("x", new double[] {0, 1, 3, 7}),
              Column.ofNumbers("dose", new double[] {10, 100, 10, 100}),
              Column.ofNumbers("soil pH", new double[] {4, 5, 7, 6}),
              Column.ofNumbers("2020", new double[] {2, 0, 2, 1}),
              Column.ofNumbers("sitea", new double[] {1, 5, 2, 2}),
              Column.ofDates("day", new double[] {1, 2, 40, 50}),
              Column.ofTexts("code", List.of("007", "010", "007", "020")),
              Column.ofTexts("site", List.of("a", "a", "b\\c", "b\\c"))));

  private static Design design(String formula) {
    return DesignCoding.learn(formula, TABLE, null).apply(TABLE, null);
  }

  private static String refusal(ThrowingCallable work) {
    return catchThrowableOfType(InputException.class, work).getMessage();
  }

  /** Each row has a formula, its advice, the formula mended so, and the design's last column. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          ~ 0 => Use '~ 1' => ~ 1 => 1 1 1 1
          y ~ x => put nothing before the ~ => ~ x => 0 1 3 7
          ~ soil pH => in `back quotes` => ~ `soil pH` => 4 5 7 6
          ~ 2020 => name in `back quotes` => ~ `2020` => 2 0 2 1
          ~ dos => Did you mean 'dose'? => ~ dose => 10 100 10 100
          ~ 2 * x => arithmetic inside I() => ~ I(2 * x) => 0 2 6 14
          ~ 1 / dose => arithmetic inside I() => ~ I(1 / dose) => 0.1 0.01 0.1 0.01
          ~ x^2 => write I(x^2) => ~ I(x^2) => 0 1 9 49
          ~ x > 2 => put the > inside I() => ~ I(x > 2) => 0 0 1 1
          ~ x %in% 1:3 => as in I(x %in% 1:3) => ~ I(x %in% 1:3) => 0 1 1 0
          ~ x < 1 | x > 3 => as in I(a > 1 | b > 1) => ~ I(x < 1 | x > 3) => 1 0 0 1
          ~ I(x:dose) => * to multiply => ~ I(x * dose) => 0 100 30 700
          ~ I(x:dose) => use : between terms => ~ x:dose => 0 100 30 700
          ~ I(x > 0 && x < 5) => write a single & => ~ I(x > 0 & x < 5) => 0 1 1 0
          ~ I(0 < x < 5) => Write 0 < x & x < 5 => ~ I(0 < x & x < 5) => 0 1 1 0
          ~ I(site == 'b\\c') => is written \\\\ => ~ I(site == 'b\\\\c') => 0 0 1 1
          ~ I(x > '2') => a number without quotes => ~ I(x > 2) => 0 0 1 1
          ~ I(day > '1/2/1970') => a date such as "2020-03-31" => ~ I(day > '1970-02-01') => 0 0 1 1
          ~ I(site %in% c(a)) => "quoted" levels => ~ I(site %in% c("a")) => 1 1 0 0
          ~ abs(code) => write as.numeric(code) => ~ abs(as.numeric(code)) => 7 10 7 20
          ~ I(code > 8) => write as.numeric(code) => ~ I(as.numeric(code) > 8) => 0 1 0 1
          ~ abs(factor(dose)) => write as.numeric(as.character(factor(dose))) => ~ abs(as.numeric(as.character(factor(dose)))) => 10 100 10 100
          ~ log(x, 2) => write log(x + 1, 2) => ~ log(x + 1, 2) => 0 1 2 3
          ~ x + I(x > 9) => Leave the term out => ~ x => 0 1 3 7
          ~ factor(dose, c(1, 10, 100)) => Write droplevels(factor(dose, c(1, 10, 100))) => ~ droplevels(factor(dose, c(1, 10, 100))) => 0 1 0 1
          ~ factor(dose, labels = 1:3) => Give one label for each => ~ factor(dose, labels = 1:2) => 0 1 0 1
          ~ cut(x, 2, 'a') => Give one label for each => ~ cut(x, 2, c('a', 'b')) => 0 0 0 1
          ~ cut(x, c(0, 2, 7)) => Add include.lowest = TRUE => ~ cut(x, c(0, 2, 7), include.lowest = TRUE) => 0 0 1 1
          ~ cut(x, c(-1, 1, 3)) => Add Inf to => ~ cut(x, c(-1, 1, 3, Inf)) => 0 0 0 1
          ~ cut(x, c(2, 7)) => Add -Inf to => ~ cut(x, c(-Inf, 2, 7)) => 0 0 1 1
          ~ cut(day, 2) => write as.numeric(day) => ~ cut(as.numeric(day), 2) => 0 0 1 1
          ~ x + I(2 * x) => Leave one of each set out => ~ x => 0 1 3 7
          ~ code + dose => merge rare levels => ~ dose + factor(code, labels = c('a', 'a', 'b')) => 0 0 0 1
          ~ x * dose * day => Choose fewer => ~ x * dose => 0 100 30 700
          ~ I(x * 1e200):I(dose * 1e200) => Rescale => ~ x:dose => 0 100 30 700
          """)
  void theAdviceLeadsToTheDesignThatWasMeant(
      String wrong, String advice, String mended, String last) {
    assertThat(refusal(() -> design(wrong))).contains(advice);
    Design design = design(mended);
    assertThat(column(design, design.terms().get(design.terms().size() - 1)))
        .containsExactly(
            Arrays.stream(last.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          ~ sqrt(site) => is needed here.
          ~ I(site > 1) => == or !=.
          ~ log(x - 2) => a value above 0.
          """)
  void onlyTheCauseIsNamedWhereTheUsualFixWouldNotWork(String formula, String end) {
    assertThat(refusal(() -> design(formula))).endsWith(end);
  }

  @Test
  void aFittedFormulaCannotBeChangedSoNewUnitsGetNoSuchAdvice() {
    for (String formula : List.of("~ log(dose)", "~ cut(dose, 2)")) {
      DesignCoding coding = DesignCoding.learn(formula, TABLE, null);
      CovariateTable none = TABLE.with(Column.ofNumbers("dose", new double[4]));
      assertThat(refusal(() -> coding.apply(none, null)))
          .contains("unit '1'")
          .doesNotContain("write", "Add");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "~ x - offset(log(dose)), + offset(",
    "~ x:offset(log(dose)), an offset with +",
    "~ I(x + offset(log(dose))), a term of its own"
  })
  void anOffsetIsAdded(String wrong, String advice) {
    assertThat(refusal(() -> design(wrong))).contains(advice);
    assertThat(design("~ x + offset(log(dose))").offset(1)).isCloseTo(Math.log(100), within(1e-12));
  }

  @Test
  void renamingALevelPartsTwoColumnsOfOneName() {
    assertThat(refusal(() -> design("~ 0 + site + sitea")))
        .contains("Rename a covariate or a level");
    CovariateTable renamed = TABLE.with(Column.ofTexts("site", List.of("p", "p", "q", "q")));
    assertThat(DesignCoding.learn("~ 0 + site + sitea", renamed, null).terms())
        .containsExactly("sitep", "siteq", "sitea");
  }

  @Test
  void aUnitWithoutEffortIsNamedAndCanBeRemoved(@TempDir Path folder) throws IOException {
    String rows = "sample,ash,elm\nnorth,12,0\nsouth,0,9\neast,7,31\nwest,3,2\n";
    Path counts = Files.writeString(folder.resolve("counts.csv"), rows);
    Path effort =
        Files.writeString(
            folder.resolve("effort.csv"), "sample,effort\nnorth,2\nsouth,0\neast,3\nwest,5\n");
    DataReader reader = new DataReader().covariates(effort).formula("~ offset(log(effort))");
    assertThat(refusal(() -> reader.read(counts)))
        .contains("unit 'south'", "its effort is 0", "remove the unit")
        .doesNotContain("+ 1");
    Files.writeString(counts, rows.replace("south,0,9\n", ""));
    Design design = reader.read(counts).design();
    assertThat(new double[] {design.offset(0), design.offset(1), design.offset(2)})
        .containsExactly(new double[] {Math.log(2), Math.log(3), Math.log(5)}, within(1e-15));
  }
}
