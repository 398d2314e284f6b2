package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void bothFormatsHoldTheSameCountsWhichAddUpToTheTrueAbundances() throws Exception {
    List<Object> flags = List.of("--units", 60, "--tokens-per-unit", 3, "--seed", 7);
    Cli.ok("simulate", flags, "--out", folder.resolve("wide"));
    Cli.ok("simulate", flags, "--format", "ldac", "--out", folder.resolve("sparse"));

    PlainTable wide = PlainTable.read(folder.resolve("wide/counts.csv"));
    PlainTable abundance = PlainTable.read(folder.resolve("sparse/true-abundance.csv"));
    List<String> lines = Files.readAllLines(folder.resolve("sparse/counts.ldac"));
    assertThat(lines).hasSize(60).contains("0");
    assertThat(Files.readAllLines(folder.resolve("sparse/vocab.txt")))
        .isEqualTo(wide.header().subList(1, 101));
    for (int unit = 0; unit < 60; unit++) {
      String[] fields = lines.get(unit).split("[ :]");
      double[] row = new double[100];
      for (int cell = 0; cell < Integer.parseInt(fields[0]); cell++) {
        row[Integer.parseInt(fields[2 * cell + 1])] = Integer.parseInt(fields[2 * cell + 2]);
      }
      assertThat(row).isEqualTo(wide.row(unit));
      assertThat(Arrays.stream(row).sum()).isEqualTo(Arrays.stream(abundance.row(unit)).sum());
    }
  }

  /** The checksums are of the files that release 1 writes. */
  @ParameterizedTest
  @CsvSource({"paper-1,2110516634", "paper-2,2152834024", "random,93694337"})
  void releasedPresetsGiveTheSameData(String preset, long checksum) throws Exception {
    Cli.ok(
        "simulate", "--preset", preset, "--units=50", "--new-units=5", "--seed=7", "--out", folder);

    CRC32 crc = new CRC32();
    for (String name :
        List.of("counts", "covariates", "true-abundance", "new-true-expected-counts")) {
      crc.update(Files.readAllBytes(folder.resolve(name + ".csv")));
    }
    assertThat(crc.getValue()).isEqualTo(checksum);
  }

  @Test
  void overwritingLeavesNoFileOfTheEarlierSimulation() {
    Cli.ok("simulate", "--units", 5, "--new-units", 5, "--out", folder);
    assertThat(Cli.refusal("simulate", "--out", folder)).contains("--overwrite");

    Cli.ok("simulate", "--preset", "paper-2", "--format", "ldac", "--out", folder, "--overwrite");

    assertThat(folder.resolve("counts.csv")).doesNotExist();
    assertThat(folder.resolve("new-covariates.csv")).doesNotExist();
    assertThat(folder.resolve("simulation.json")).content().contains("\"preset\": \"paper-2\"");
  }

  @Test
  void refusesBadSettingsBeforeWriting() {
    Path out = folder.resolve("out");
    assertThat(Cli.refusal("simulate", "--units", 0, "--out", out)).contains("--units");
    assertThat(Cli.refusal("simulate", "--compositions", "thin", "--out", out)).contains("sparse");
    assertThat(Cli.refusal("simulate", "--preset", "paper-3", "--out", out)).contains("paper-2");
    assertThat(Cli.refusal("simulate", "--preset=random", "--with=space", "--out", out))
        .contains("--with needs --preset survey");
    assertThat(out).doesNotExist();
  }
}
