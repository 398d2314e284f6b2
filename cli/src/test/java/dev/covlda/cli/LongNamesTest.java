package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongNamesTest {
  @Test
  void sequencesAreShortForPeopleAndWholeInFiles(@TempDir Path work) throws IOException {
    String ends = "TACG".repeat(30);
    List<String> names = Stream.of("A", "C", "G").map(base -> ends + base + ends).toList();
    Path counts =
        Files.write(
            work.resolve("counts.csv"),
            List.of("sample," + String.join(",", names), "a,9,1,4", "b,2,7,3", "c,5,5,1"));
    Path out = work.resolve("fit");

    String dry = Cli.ok("fit", counts, "--dry-run").out();
    String results =
        Cli.ok("fit", counts, "--clusters=2", "--warmup=4", "--draws=4", "--out", out).out();

    for (String shown : List.of(dry, results, Files.readString(out.resolve("report.html")))) {
      assertThat(shown).contains("#1 TACGT…", "#2 TACGT…", "#3 TACGT…");
      assertThat(shown).doesNotContain("TACG".repeat(4));
    }
    assertThat(PlainTable.read(out.resolve("composition.csv")).texts("category")).isEqualTo(names);
    assertThat(Files.readString(out.resolve("clusters.csv"))).contains(names);
  }
}
