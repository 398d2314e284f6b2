package dev.covlda.io.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.Counts;
import dev.covlda.io.internal.input.dataset.CountsFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MatchingTest {
  private final List<String> warnings = new ArrayList<>();
  private final Matching named = matching(true, List.of("u", "v"), List.of("a", "b", "c"));
  private final Matching unnamed = matching(false, List.of("1", "2"), List.of("0", "1", "2"));

  @Test
  void matchesNamesInAnyOrderAndReportsStrangers() {
    assertThat(totals(named.toCategories(List.of("c", "x", "a")))).containsExactly(44, 0, 11);
    assertThat(warnings).singleElement().asString().contains("1 category", "22 tokens", "'b'");
  }

  @Test
  void leavesFittedUnitsThatTheFileLacksEmpty() {
    Counts fitted =
        Counts.of(new int[3][3]).withNames(List.of("v", "w", "u"), List.of("a", "b", "c"));

    Counts matched = named.toTable(fitted);

    assertThat(IntStream.range(0, 3).map(matched::unitTotal)).containsExactly(70, 0, 7);
    assertThat(warnings).isEmpty();
  }

  @Test
  void numbersFromZeroAreNeverTakenForNumbersFromOne() {
    assertThat(totals(unnamed.toCategories(List.of("1", "2", "3", "4"))))
        .containsExactly(11, 22, 44, 0);
    assertThat(warnings).singleElement().asString().contains("by position");
  }

  @Test
  void keepsTheNumbersOfAFitThatDroppedCategories() {
    assertThat(totals(unnamed.toCategories(List.of("0", "2")))).containsExactly(11, 44);
  }

  @Test
  void refusesWhatCannotBeMatched() {
    assertThatThrownBy(() -> unnamed.toCategories(List.of("a", "b")))
        .hasMessageContaining("--vocabulary");
    assertThatThrownBy(() -> unnamed.toTable(Counts.of(new int[3][3])))
        .hasMessageContaining("2 units without names");
    assertThatThrownBy(() -> named.toCategories(List.of("x", "y", "z")))
        .hasMessageContaining("shares no category");
  }

  private Matching matching(boolean hasNames, List<String> units, List<String> categories) {
    Counts counts = Counts.of(new int[][] {{1, 2, 4}, {10, 20, 40}}).withNames(units, categories);
    return new Matching(
        "new.csv", new CountsFile(counts, hasNames, hasNames, List.of()), warnings::add);
  }

  private static int[] totals(Counts counts) {
    return IntStream.range(0, counts.categories()).map(counts::categoryTotal).toArray();
  }
}
