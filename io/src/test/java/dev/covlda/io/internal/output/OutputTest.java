package dev.covlda.io.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.io.InputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  @TempDir Path folder;

  @Test
  void csvKeepsTextFromRunningAsAFormula() throws IOException {
    Path file = folder.resolve("table.csv");
    List<String> texts = List.of("=1+1", "@sum", "\t-x", "+a", "-1.5", "007", "a,\"b\"");
    CsvOutput.write(file, List.of("=head"), csv -> texts.forEach(text -> csv.text(text).endRow()));
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "'=head", "'=1+1", "'@sum", "'\t-x", "'+a", "-1.5", "007", "\"a,\"\"b\"\"\"");
  }

  @Test
  void csvSpellsNumbersAsRAndPandasReadThem() {
    Path file = folder.resolve("table.csv");
    CsvOutput.write(
        file,
        List.of("a"),
        csv -> csv.number(-0.1).number(0.1f).number(Double.NaN).number(1 / 0.0).number(3).endRow());
    assertThat(file).hasContent("a\n-0.1,0.1,NA,Inf,3\n");
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("result.txt"), "old");
    AtomicFile.Content<Writer> failing =
        out -> {
          out.write("new");
          throw new IOException("Disk quota exceeded");
        };
    assertThatThrownBy(() -> AtomicFile.writeText(file, failing))
        .hasMessage("cannot write " + file + ": Disk quota exceeded");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsOnly("result.txt");
  }

  @Test
  void aFolderHasOneWriterAndKeepsResultsAndInputs() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "old");
    List<String> results = List.of("a.csv");
    assertThatThrownBy(() -> OutputFolder.claim(folder, false, results, List.of()))
        .hasMessageContaining("--overwrite");
    assertThatThrownBy(() -> OutputFolder.claim(folder, true, results, List.of(file)))
        .hasMessageContaining("would replace the input");
    try (OutputFolder held = OutputFolder.claim(folder, true, results, List.of())) {
      assertThatThrownBy(() -> OutputFolder.lock(held.path()))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another covlda process");
    }
    assertThat(file).hasContent("old");
  }

  @Test
  void jsonReadsBackAndNamesItsFaults() {
    Json written =
        new Json()
            .put("seed", Long.MAX_VALUE)
            .put("text", "\"\u001b\n")
            .put("none", Double.NaN)
            .put("inner", new Json().put("values", new double[] {0.1, 2}));
    Json read = Json.parse(written.indented());
    assertThat(read.toString()).isEqualTo(written.toString());
    assertThat(read.number("seed")).isEqualTo(Long.MAX_VALUE);
    assertThat(read.real("none")).isNaN();
    assertThatThrownBy(() -> read.flag("text")).hasMessageContaining("\"text\"");
    assertThatThrownBy(() -> Json.parse("{\"a\": 1,\n\"a\": 2}")).hasMessageContaining("line 2");
    assertThatThrownBy(() -> Json.parse("{} {}")).isInstanceOf(IllegalArgumentException.class);
  }
}
