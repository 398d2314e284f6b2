package dev.covlda.io.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Design;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignCodingTest {
  private static final CovariateTable TABLE =
      new CovariateTable(
          Names.numbered(1, 6),
          List.of(
              Column.ofNumbers("slope", new double[] {0, 1, 2, 3, 4, 8}),
              Column.ofNumbers("km", new double[] {1, 3, 5, 7, 9, 17}),
              Column.ofDates("day", new double[] {0, 10, 31, 32, 59, 60}),
              Column.ofTexts("soil", List.of("sand", "clay", "Loam", "sand", "clay", "Loam"))));

  static double[] column(Design design, String term) {
    return IntStream.range(0, design.units())
        .mapToDouble(u -> design.value(u, design.terms().indexOf(term)))
        .toArray();
  }

  private static Design design(String formula) {
    return DesignCoding.learn(formula, TABLE, null).apply(TABLE, null);
  }

  @Test
  void levelsSortAlphabeticallyUnlessAReferenceIsChosen() {
    assertThat(design("~ soil").terms()).containsExactly("(Intercept)", "soilLoam", "soilsand");
    DesignCoding coding =
        DesignCoding.learn("~ soil", List.of(), Map.of("soil", "sand"), TABLE, null);
    assertThat(coding.terms()).containsExactly("(Intercept)", "soilclay", "soilLoam");
    assertThat(DesignCoding.fromJson(coding.toJson()).levels("soil"))
        .containsExactly("sand", "clay", "Loam");
  }

  @Test
  void datesCompareWithQuotedDates() {
    Design design = design("~ I(day >= '1970-02-01')");
    assertThat(column(design, "I(day >= \"1970-02-01\")TRUE")).containsExactly(0, 0, 1, 1, 1, 1);
  }

  @Test
  void aSplinesCoefficientIsItsHeightAtAKnot() {
    Design design = design("~ s(slope, 5)");
    assertThat(column(design, "s(slope, 5)2"))
        .containsExactly(new double[] {0, 0, 1, 0, 0, 0}, within(1e-12));
  }

  @Test
  void theTotalIsABuiltInName() {
    int[] totals = {1, 2, 3, 4, 5, 6};
    DesignCoding coding = DesignCoding.learn("~ slope + offset(log(.total))", TABLE, totals);
    assertThat(coding.variables()).containsExactly("slope");
    assertThat(coding.apply(TABLE, totals).offset(2)).isCloseTo(Math.log(3), within(1e-15));
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> coding.apply(TABLE, null))
        .withMessageContaining("--counts");
  }

  @Test
  void anUnseenLevelIsQuotedWithTheKnownOnes() {
    DesignCoding coding = DesignCoding.learn("~ soil", TABLE, null);
    CovariateTable fresh =
        new CovariateTable(List.of("p"), List.of(Column.ofTexts("soil", List.of("peat"))));
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> coding.apply(fresh, null))
        .withMessageContainingAll("'p'", "'peat'", "'clay', 'Loam', 'sand'");
  }

  @Test
  void version1StillLoads() {
    String stored =
        """
        {"version":1,"formula":"~ scale(slope) + soil","dot_columns":[],
         "kinds":{"slope":"NUMBER","soil":"TEXT"},
         "terms":["(Intercept)","scale(slope)","soilclay","soilLoam"],
         "levels":{"soil":["sand","clay","Loam"]},"constants":{"scale(slope)":[2.0,4.0]}}""";
    Design design = DesignCoding.fromJson(stored).apply(TABLE, null);
    assertThat(column(design, "scale(slope)")).containsExactly(-0.5, -0.25, 0, 0.25, 0.5, 1.5);
    assertThat(column(design, "soilclay")).containsExactly(0, 1, 0, 0, 1, 0);
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> DesignCoding.fromJson(stored.replace(":1,", ":3,")))
        .withMessageContaining("later covlda");
  }

  @Test
  void version1KeepsItsOwnMeanings() {
    String stored =
        """
        {"version":1,"dot_columns":[],"kinds":{"km":"NUMBER","day":"DATE","soil":"TEXT"},
         "formula":"~ 0 + as.numeric(factor(km)) + I(0 < km < 1):day + I(day %in% 31) + 1 / km",
         "terms":["(Intercept)","as.numeric(factor(km))","I(day %in% 31)TRUE","km",
                  "I(0 < km < 1)FALSE:day","I(0 < km < 1)TRUE:day"],
         "levels":{"factor(km)":["1","3","5","7","9","17"],"I(0 < km < 1)":["FALSE","TRUE"],
                   "I(day %in% 31)":["FALSE","TRUE"]},"constants":{}}""";
    Design design =
        DesignCoding.fromJson(DesignCoding.fromJson(stored).toJson()).apply(TABLE, null);
    assertThat(column(design, "as.numeric(factor(km))")).containsExactly(1, 3, 5, 7, 9, 17);
    assertThat(column(design, "I(day %in% 31)TRUE")).containsExactly(0, 0, 1, 0, 0, 0);
    String term = "factor(soil, c('Loam', 'clay', 'sand'), 'sand')".replace('\'', '"');
    String thirdIsReference =
        """
        {"version":1,"formula":"~ TERM","dot_columns":[],"kinds":{"soil":"TEXT"},
         "terms":["(Intercept)","TERMLoam","TERMclay"],
         "levels":{"TERM":["sand","Loam","clay"]},"constants":{}}"""
            .replace("TERM", term.replace("\"", "\\\""));
    assertThat(column(DesignCoding.fromJson(thirdIsReference).apply(TABLE, null), term + "clay"))
        .containsExactly(0, 1, 0, 0, 1, 0);
  }

  @Test
  void factorFunctionsMeanWhatTheyMeanInR() {
    assertThat(column(design("~ as.numeric(factor(km))"), "as.numeric(factor(km))"))
        .containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(DesignCoding.learn("~ relevel(factor(slope), ref = 2)", TABLE, null).levels("slope"))
        .containsExactly("1", "0", "2", "3", "4", "8");
    assertThat(design("~ factor(soil, c('sand', 'clay', 'Loam'), c('s', 'c', 'l'))").terms())
        .extracting(term -> term.substring(term.length() - 2))
        .containsExactly("t)", ")c", ")l");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '$',
      textBlock =
          """
          ~ factor(soil, ref = 'sand') | soil | sand clay Loam
          ~ relevel(soil, 'Loam') | soil | Loam clay sand
          ~ relevel(km, 3) | km | 3 1 5 7 9 17
          ~ relevel(factor(km), 17) | km | 17 1 3 5 7 9
          """)
  void whatRWouldRefuseNamesTheLevelItself(String formula, String variable, String levels) {
    assertThat(DesignCoding.learn(formula, TABLE, null).levels(variable))
        .containsExactly(levels.split(" "));
  }

  @Test
  void labelsKeepToTheirValuesWhateverTheReference() {
    String term = "factor(soil, labels = c(\"c\", \"l\", \"s\"))";
    DesignCoding coding =
        DesignCoding.fromJson(
            DesignCoding.learn("~ " + term, List.of(), Map.of("soil", "s"), TABLE, null).toJson());
    assertThat(column(coding.apply(TABLE, null), term + "c")).containsExactly(0, 1, 0, 0, 1, 0);
    assertThat(coding.levels("soil")).containsExactly("sand", "clay", "Loam");
    assertThat(DesignCoding.learn("~ relevel(" + term + ", 'l')", TABLE, null).levels("soil"))
        .containsExactly("Loam", "clay", "sand");
  }

  @Test
  void aColumnHidesTheConstantOfItsName() {
    double[] heat = {3, 1, 4, 1, 5, 9};
    for (String name : List.of("T", "t")) {
      CovariateTable table =
          new CovariateTable(TABLE.unitNames(), List.of(Column.ofNumbers(name, heat)));
      DesignCoding coding =
          DesignCoding.fromJson(DesignCoding.learn("~ T + I(T^2)", table, null).toJson());
      assertThat(column(coding.apply(table, null), "I(T^2)")).containsExactly(9, 1, 16, 1, 25, 81);
    }
    assertThat(Formula.parse("~ log(pi) + sin(F)", List.of("pi", "f")).variables())
        .containsExactly("pi");
  }

  @Test
  void aBarInParenthesesIsAGroupAmongTermsAndOrInsideACall() {
    Expression sum =
        FormulaParser.parse("~ (0 + x || a / b) + (1 | g) + I((x | z))", List.of(), true);
    Expression slopes = sum.operand(0).operand(0);
    assertThat(slopes.is(Expression.Kind.GROUP, "||")).isTrue();
    assertThat(slopes.operands()).extracting(Expression::spelling).containsExactly("0 + x", "a/b");
    assertThat(sum.operand(0).operand(1).is(Expression.Kind.GROUP, "|")).isTrue();
    assertThat(sum.operand(1).operand(0).kind()).isEqualTo(Expression.Kind.BRACKETS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          ~ slop => Did you mean 'slope'?
          ~ slope + soil + km => 'km' follows from 'slope'
          ~ I(slope * 0) => is 0 for every unit
          ~ soil * slope * day => 12 columns for only 6 units
          y ~ slope => nothing before the ~
          ~ soil type => back quotes
          ~ slope + => at its end
          ~ log(slope => expected )
          ~ log(slope) => unit '1' is not a finite number
          ~ slope^2 => I(x^2)
          ~ slope > 2 => the > inside I()
          ~ 2 * slope => as a term
          ~ lg(slope) => unknown function
          ~ sqrt(soil) => one number for each unit
          ~ poly(slope, 6) => needs 7 distinct values
          ~ poly(slope, 1e9) => from 1 to 20
          ~ s(slope, k = 3) => takes a column, then df
          ~ relevel(soil, "peat") => 'peat' is not a level
          ~ I(slope > 100) => every unit has the level 'FALSE'
          ~ soil:offset(km) => crosses a term with a number or an offset
          ~ 0 => no terms
          ~ 1 / km => crosses a term with a number
          ~ T => no column 'T'
          ~ relevel(ordered(soil), 'sand') => has no reference level
          ~ I(ordered(soil) < 'peat') => 'peat' is not a level
          ~ factor(soil, exclude = 'sand') => unknown level 'sand'
          ~ as.numeric(soil) => it has 'sand'
          ~ ifelse(slope > 1, km, NA) => every unit needs a value
          ~ ifelse(slope < 1, log(slope), 0) => unit '1'
          ~ ifelse(slope > 1, km) => no is missing
          ~ cut(km, c(0, 5, 5, 20)) => two breaks are at 5
          ~ cut(km, 1) => counts the intervals
          ~ I(km %in% slope) => expected numbers or
          ~ I(km %in% 1:1e15) => more than 100,000 items
          ~ I(km %in% seq(1, 5, -1)) => never reach
          ~ bs(km, df = 2) => at least 3
          ~ bs(km, knots = 17) => between the boundaries
          """)
  void refusesWithTheCause(String formula, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> design(formula))
        .withMessageContaining(message);
  }

  @Test
  void refusesPastItsLimits() {
    Map<String, String> limits =
        Map.of(
            "(".repeat(100_000) + "slope",
            "levels of nesting",
            "slope" + " + km".repeat(100_000),
            "names and operators",
            "I(slope" + " + km".repeat(900) + ")",
            "in one call",
            "slope" + " + km".repeat(990) + " > 1",
            "inside I()",
            String.join("*", IntStream.range(0, 60).mapToObj(i -> "v" + i).toList()),
            "columns in its design");
    limits.forEach(this::refusesWithTheCause);
    assertThat(design("I(slope" + " + km".repeat(240) + ")").terms()).hasSize(2);
  }

  @Test
  void aMutatedFormulaGivesADesignOrAClearError() {
    List<String> pieces =
        List.of(
            "", "(", ")", "+", "-", ":", "*", "^", "/", ".", ",", "`", "\"", "'", "0", "1", "1e308",
            "=", "!", "soil", "slope", "c(", "factor(", "s(", "poly(", "scale(", "I(", "TRUE",
            "%in%", "|", "NULL", "Inf", "cut(", ".total", "\\");
    Random random = new Random(2);
    int accepted = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      String seed = ModelMatrixTest.EXACT.get(random.nextInt(ModelMatrixTest.EXACT.size()));
      StringBuilder text =
          new StringBuilder(
              seed.replaceAll("\\b[xz]\\b", "slope").replaceAll("\\b[gh]\\b", "soil"));
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(3), pieces.get(random.nextInt(pieces.size())));
      }
      try {
        assertThat(design(text.toString()).units()).isEqualTo(6);
        accepted++;
      } catch (InputException refusal) {
        assertThat(refusal.getMessage())
            .as(text.toString())
            .containsAnyOf("formula", "column", "level");
      }
    }
    assertThat(accepted).isPositive();
  }
}
