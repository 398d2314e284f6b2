package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other programs open fit.h5, in which chains, draws, clusters and terms all number three. */
class OutsideReadersTest {
  private static final int CATEGORIES = 66_000;

  @TempDir static Path folder;

  @BeforeAll
  static void fitOnce() throws IOException {
    Files.write(
        folder.resolve("words.txt"),
        IntStream.range(0, CATEGORIES).mapToObj(word -> "é/" + word).toList());
    Files.write(
        folder.resolve("counts.ldac"),
        IntStream.range(0, 12)
            .mapToObj(unit -> "2 " + unit % 4 + ":9 65999:" + (unit + 1))
            .toList());
    Files.writeString(
        folder.resolve("covariates.csv"),
        IntStream.range(0, 12)
            .mapToObj(unit -> unit * 0.3 + "," + (unit % 2 == 0 ? "dry" : "wet"))
            .collect(Collectors.joining("\n", "slope,soil\n", "\n")));
    Cli.ok(
        "fit",
        folder.resolve("counts.ldac"),
        "--vocabulary",
        folder.resolve("words.txt"),
        "--covariates",
        folder.resolve("covariates.csv"),
        "--out",
        folder,
        List.of("--clusters=3 --chains=3 --draws=3 --warmup=4 --seed=1 --no-report".split(" ")));
  }

  private static Cli execute(String... command) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Cli(process.waitFor(), output, "");
    } catch (IOException missing) {
      return new Cli(-1, missing.getMessage(), "");
    }
  }

  private static String output(String... command) throws InterruptedException {
    Cli run = execute(command);
    assumeTrue(
        run.status() != -1 || Boolean.getBoolean("covlda.strict"),
        command[0] + " is not installed");
    assertThat(run.status()).as(run.out()).isZero();
    return run.out();
  }

  @Test
  void h5dumpReadsEveryValueAndTheDimensions() throws InterruptedException {
    assertThat(output("h5dump", "-o", "values.txt", "fit.h5"))
        .contains("DIMENSION_LIST", "/posterior/term")
        .doesNotContain("error");
    assertThat(folder.resolve("values.txt")).content().contains("65999\"");
  }

  @Test
  void ncdumpNamesTheDimensions() throws InterruptedException {
    assertThat(output("ncdump", "-h", "fit.h5"))
        .contains(
            "beta(chain, draw, cluster, term)",
            "dispersion(chain, draw)",
            "lp(chain, draw)",
            "count(cell)");
  }

  @Test
  void pythonAgreesWithTheTablesAndMayAddAttributes() throws InterruptedException {
    String python = "a Python with h5py, SciPy, xarray, netCDF4 and h5netcdf";
    for (String candidate : List.of("python3", "/usr/bin/python3")) {
      if (execute(candidate, "-c", "import h5py, scipy, xarray, netCDF4, h5netcdf").status() == 0) {
        python = candidate;
        break;
      }
    }
    Path script = Forest.ROOT.resolve("cli/src/test/resources/check_fit.py");
    assertThat(output(python, script.toString()))
        .contains("checked h5py", "checked netcdf4", "checked h5netcdf");

    assertThat(Cli.ok("summary", folder.resolve("annotated.h5")).out())
        .isEqualTo(Cli.ok("summary", folder.resolve("fit.h5")).out());
    assertThat(Cli.run("summary", folder.resolve("edited.h5")).err())
        .contains("/posterior/beta fails its checksum");
  }
}
