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

  private static double[] column(Design design, String term) {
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
        .isThrownBy(() -> DesignCoding.fromJson(stored.replace(":1,", ":2,")))
        .withMessageContaining("later covlda");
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
          ~ slope + (1 | soil) => random effects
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
            "%in%", ".total", "\\");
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
