package dev.covlda.io.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomTermsTest {
  private static final CovariateTable TABLE =
      new CovariateTable(
          Names.numbered(1, 6),
          List.of(
              numbers("x", 0, 1, 2, 3, 4, 8),
              Column.ofTexts("site", List.of("b", "b", "b", "a", "a", "a")),
              numbers("plot", 1, 2, 2, 1, 1, 2),
              Column.ofTexts("diet", List.of("fat", "lean", "fat", "lean", "fat", "lean")),
              Column.ofDates("day", new double[] {0, 10, 10, 32, 59, 60}),
              numbers("decimalLongitude", 180, -180, 179, 0, 90, 10),
              numbers("Lat", 0, 0, 0, 90, 90, 50),
              numbers("u", 12.5, 12.6, 12.7, 12.5, 12.6, 12.7),
              numbers("v", 55.1, 55.1, 55.1, 55.2, 55.2, 55.2),
              numbers("lat_utm", 5e6, 5e6, 5e6, 6e6, 6e6, 6e6),
              numbers("big", 1e17, 1e17, 1e17, 2e17, 2e17, 2e17),
              numbers("one", 1, 1, 1, 1, 1, 1)));

  private static Column numbers(String name, double... values) {
    return Column.ofNumbers(name, values);
  }

  private static Design design(String formula) {
    return DesignCoding.learn(formula, TABLE, null).apply(TABLE, null);
  }

  private static List<String> names(Design design) {
    return design.randomTerms().stream().map(RandomTerm::name).toList();
  }

  private static List<String> notes(String formula) {
    Evaluator evaluator = new Evaluator(TABLE, null, Learnt.nothingYet(), null);
    return Formula.parse(formula, List.of())
        .random()
        .notes(evaluator, design(formula).randomTerms());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          x + (1|site) => (1 | site)
          (1 | site) + gp(day) + (1 | plot) => (1 | site); gp(day); (1 | plot)
          (1 | site/plot) => (1 | site); (1 | site:plot)
          (1 | site/plot/diet) => (1 | site); (1 | site:plot); (1 | site:plot:diet)
          (1 | plot:site) => (1 | plot:site)
          (x || site) => (1 | site); (0 + x | site)
          (1 + x || site) + (1 | site) => (1 | site); (0 + x | site)
          (0 + x | site) => (0 + x | site)
          (x - 1 | site) => (0 + x | site)
          (0 + scale(x) | site/plot) => (0 + scale(x) | site); (0 + scale(x) | site:plot)
          (diet || site) => (1 | site); (0 + dietlean | site)
          gp(u,v) => gp(u, v)
          """)
  void termsAreExpandedAndNamed(String formula, String expected) {
    Design design = design("~ " + formula);
    assertThat(names(design)).containsExactly(expected.split("; "));
    assertThat(design.terms()).startsWith(Design.INTERCEPT);
  }

  @Test
  void nestedGroupsAndSlopesHoldEachUnitsValues() {
    RandomTerm term = design("~ (0 + x | site:plot)").randomTerms().get(0);
    assertThat(term.levels()).containsExactly("b:1", "b:2", "a:1", "a:2");
    assertThat(IntStream.range(0, 6).map(term::level)).containsExactly(0, 1, 1, 2, 2, 3);
    assertThat(IntStream.range(0, 6).mapToDouble(term::weight).toArray())
        .containsExactly(0, 1, 2, 3, 4, 8);
  }

  @Test
  void colonsInLabelsDoNotMergeGroups() {
    CovariateTable table =
        new CovariateTable(
            Names.numbered(1, 2),
            List.of(
                Column.ofTexts("a", List.of("p:q", "p")),
                Column.ofTexts("b", List.of("r", "q:r"))));
    Design design = DesignCoding.learn("~ (1 | a:b)", table, null).apply(table, null);
    assertThat(design.randomTerms().get(0).levels()).containsExactly("\"p:q\":r", "p:\"q:r\"");
  }

  @Test
  void aStoredCodingTakesNewGroupsAndPositionsAndKeepsItsCentres() {
    String formula = "~ (scale(x, scale = FALSE) || factor(site)) + gp(day)";
    DesignCoding coding = DesignCoding.fromJson(DesignCoding.learn(formula, TABLE, null).toJson());
    CovariateTable one =
        new CovariateTable(
            List.of("new"),
            List.of(
                numbers("x", 10),
                Column.ofTexts("site", List.of("z")),
                Column.ofDates("day", new double[] {99})));
    Design design = coding.apply(one, null);
    assertThat(names(design)).isEqualTo(names(design(formula)));
    assertThat(design.randomTerms().get(0).levels()).containsExactly("z");
    assertThat(design.randomTerms().get(1).weight(0)).isEqualTo(7);
    assertThat(design.randomTerms().get(2).position(0)).containsExactly(99);
    assertThat(coding.variables()).containsExactly("x", "site", "day");
    assertThat(coding.fixedVariables()).isEmpty();
  }

  @Test
  void aDotLeavesOutGroupsAndCoordinatesButNotSlopes() {
    Formula formula =
        Formula.parse("~ . + (x || SITE) + gp(u, v)", List.of("x", "site", "u", "v", "diet"));
    assertThat(formula.fixedVariables()).containsExactly("x", "diet");
  }

  @Test
  void onlyAColumnThatIsNothingButGroupsMayHoldAnything() {
    Formula formula = Formula.parse("~ plot + (1 | plot) + (x || site)", List.of());
    assertThat(formula.makesFactorOf("site")).isTrue();
    assertThat(formula.makesFactorOf("plot")).isFalse();
    assertThat(formula.makesFactorOf("x")).isFalse();
  }

  @Test
  void manyGroupsAreNoFactor() {
    int units = 60_000;
    CovariateTable table =
        new CovariateTable(
            Names.numbered(1, units),
            List.of(numbers("g", IntStream.range(0, units).mapToDouble(u -> u / 2).toArray())));
    Design design = DesignCoding.learn("~ (1 | g)", table, null).apply(table, null);
    assertThat(design.randomTerms().get(0).levels()).hasSize(30_000).endsWith("29999");
  }

  @Test
  void degreesBecomeChordsInKilometresWhicheverComesFirst() {
    RandomTerm field = design("~ gp(Lat, decimalLongitude)").randomTerms().get(0);
    assertThat(IntStream.range(0, 6).map(field::level)).containsExactly(0, 0, 1, 2, 2, 3);
    double[] dateLine = field.position(0);
    double[] next = field.position(1);
    assertThat(Math.hypot(dateLine[0] - next[0], dateLine[1] - next[1]))
        .isCloseTo(111.19, within(0.01));
    assertThat(field.position(2)).containsExactly(new double[] {0, 0, 6371}, within(0.01));
    assertThat(notes("~ gp(Lat, decimalLongitude)"))
        .singleElement()
        .asString()
        .contains("'decimalLongitude' as longitude", "kilometres");
  }

  @Test
  void doubtfulCoordinatesAreLengthsWithAdviceThatMakesThemDegrees() {
    assertThat(design("~ gp(u, v)").randomTerms().get(0).position(0)).containsExactly(12.5, 55.1);
    String advice = "gp(longitude = u, latitude = v)";
    assertThat(notes("~ gp(u, v)")).singleElement().asString().contains(advice);
    assertThat(design("~ " + advice).randomTerms().get(0).position(0)).hasSize(3);
    assertThat(notes("~ gp(x, lat_utm) + gp(day) + (1 | site)")).isEmpty();
    assertThat(design("~ gp(I(decimalLongitude), I(lat_utm))").randomTerms().get(0).position(0))
        .containsExactly(180, 5e6);
  }

  @Test
  void groupsThatAddNothingAreNoted() {
    assertThat(notes("~ (1 | x)")).singleElement().asString().contains("a group of its own");
    assertThat(notes("~ (1 | site/v)")).singleElement().asString().contains("the same groups");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          (x | site) => write (x || site).
          (1 + x | site/plot) => write (1 + x || site/plot).
          (0 + diet | site) => write (0 + diet || site).
          x + 1 | site => as in (1 | site)
          x * (1 | site) => can only be added
          (x + gp(day)):diet => can only be added
          x - (1 | site) => can only be added
          log(gp(day)) => a term of its own
          0 + (1 | site) => Keep the intercept
          (0 | site) => before the bar
          (1 | 1) => after the bar
          (. || site) => cannot stand inside
          (1 | one) => every unit has the same one
          (0 + one | site) => has no slope
          (1 | big) => more than 15 digits
          (1 | sites) => Did you mean
          gp(site) => one number for each unit
          gp(plot) => at least 3
          gp(u, u) => different coordinates
          gp(u, v, x, plot) => one, two or three
          gp(x, k = 10) => coordinates alone
          gp(u, v, day) => gp(east, north) + gp(date)
          gp(decimalLongitude, Lat, x) => a third coordinate
          gp(decimalLongitude, lat_utm) => write gp(I(decimalLongitude), I(lat_utm))
          """)
  void mistakesAreRefusedWithTheFix(String formula, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> design("~ " + formula))
        .withMessageContaining(message);
  }
}
