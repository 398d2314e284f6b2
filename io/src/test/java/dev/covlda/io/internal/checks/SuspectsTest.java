package dev.covlda.io.internal.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.checks.Suspect;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SuspectsTest {
  private static final int UNITS = 24;
  private static final CovariateTable TABLE =
      new CovariateTable(
          Names.numbered(1, UNITS),
          List.of(
              Column.ofTexts(
                  "field site", IntStream.range(0, UNITS).mapToObj(at -> "s" + at % 6).toList()),
              Column.ofTexts("barcode", Names.numbered(100, UNITS)),
              Column.ofNumbers("plate", numbers(at -> at / 8)),
              Column.ofNumbers("year", numbers(at -> 2020)),
              Column.ofNumbers("depth", numbers(at -> at % 5 + 0.5)),
              Column.ofNumbers("East", numbers(at -> at % 6)),
              Column.ofNumbers("North", numbers(at -> at / 6)),
              Column.ofDates("day", numbers(at -> 19_000 + at % 7))));

  @Test
  void unusedLabelsPositionsAndDatesAreSuspectedWithTermsThatParse() {
    List<String> terms = terms("~ depth", List.of());

    assertThat(terms)
        .containsExactly("(1 | `field site`)", "factor(plate)", "gp(East, North)", "gp(day)");
    assertThat(terms("~ depth + " + String.join(" + ", terms), List.of())).isEmpty();
  }

  @Test
  void aLineInACoordinateOrAFieldInTimeIsNoRemedyForSpace() {
    assertThat(terms("~ East + North + gp(day)", List.of()))
        .contains("gp(East, North)")
        .doesNotContain("gp(day)");
  }

  @Test
  void namedCoordinatesReplaceTheUsualOnes() {
    assertThat(terms("~ 1", List.of("depth", "plate")))
        .contains("gp(depth, plate)")
        .doesNotContain("gp(East, North)", "factor(plate)");
  }

  private static List<String> terms(String formula, List<String> coordinates) {
    DesignCoding coding = DesignCoding.learn(formula, TABLE, null);
    Suspects suspects =
        new Suspects(TABLE, coding.variables(), coding.apply(TABLE, null).randomTerms());
    return suspects.all(coordinates).stream().map(Suspect::term).toList();
  }

  private static double[] numbers(IntToDoubleFunction value) {
    return IntStream.range(0, UNITS).mapToDouble(value).toArray();
  }
}
