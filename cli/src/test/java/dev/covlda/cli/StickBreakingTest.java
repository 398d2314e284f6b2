package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StickBreakingTest {
  @Test
  void separatesTwoPlainGroups(@TempDir Path folder) throws IOException {
    StringBuilder table = new StringBuilder("id,oak,ash,reed,sedge\n");
    for (int unit = 0; unit < 30; unit++) {
      table.append("p").append(unit).append(unit < 20 ? ",60,40,0,0\n" : ",0,0,50,50\n");
    }
    Path counts = Files.writeString(folder.resolve("counts.csv"), table);
    Path out = folder.resolve("out");
    // The posterior lets a spare cluster copy a real one and take over 1%, at one seed in twelve.
    Cli result =
        Cli.ok(
            "stick-breaking",
            counts,
            "--out",
            out,
            "--seed",
            1,
            "--max-clusters",
            5,
            "--share",
            0.8);
    assertThat(result.out()).contains("share of 0.8: 2");
    List<String> proportions = Files.readAllLines(out.resolve("stick-proportions.csv"));
    assertThat(proportions).hasSize(31).first().asString().startsWith("unit,cluster_1,");
    double[] wood = numbers(proportions.get(1));
    double[] marsh = numbers(proportions.get(30));
    assertThat(marsh[1]).isGreaterThan(0.5);
    assertThat(IntStream.range(0, wood.length).mapToDouble(k -> Math.min(wood[k], marsh[k])).sum())
        .as("what the two groups have in common")
        .isLessThan(0.02);
    assertThat(numbers(Files.readAllLines(out.resolve("stick-composition.csv")).get(1))[0])
        .isCloseTo(0.6, within(0.02));
    assertThat(Cli.refusal("stick-breaking", counts, "--out", out)).contains("--overwrite");
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
