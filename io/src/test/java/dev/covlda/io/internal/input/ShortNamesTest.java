package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ShortNamesTest {
  @Test
  void namesThatDifferOnlyWhereTheyAreCutStayDistinct() {
    String ends = "ACGT".repeat(30);
    String lineage = "k__Bacteria; p__Firmicutes; c__%s; o__Clostridiales; g__Blautia";
    List<String> names =
        List.of(
            "oak",
            ends + "A" + ends,
            ends + "C" + ends,
            lineage.formatted(1),
            lineage.formatted(2));
    assertThat(new ShortNames(names, 30))
        .containsExactly(
            "oak",
            "#2 ACGTA…GTACGTACGT",
            "#3 ACGTA…GTACGTACGT",
            "#4 k__Bacter…iales; g__Blautia",
            "#5 k__Bacter…iales; g__Blautia");
  }

  @Test
  void noCharacterIsSplit() {
    assertThat(new ShortNames(List.of("🌳".repeat(20)), 9)).containsExactly("#1 🌳🌳…🌳🌳🌳");
  }
}
