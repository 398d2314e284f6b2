package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.covlda.io.internal.input.dataset.Dataset;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** AnnData compressed by LZF, which h5py writes and jHDF does not. */
class LzfTest extends InputFiles {
  private static final String PYTHON = "/usr/bin/python3";

  /** A chunk of one text cannot be compressed, and the last chunk of three may be short. */
  private static final String SCRIPT =
      """
      import h5py, json, numpy
      def lines(name):
          return open(name, encoding="utf-8").read().splitlines()
      with h5py.File("cells.h5ad", "w") as file:
          def texts(path, values, chunk):
              file.create_dataset(
                  path, data=values, dtype=h5py.string_dtype(), compression="lzf", chunks=chunk)
          table = numpy.array(json.loads(lines("table")[0]), dtype="f4")
          file.create_dataset("X", data=table, compression="lzf")
          texts("obs/names", lines("units"), (3,))
          texts("var/names", lines("categories"), True)
          texts("obs/organ/categories", ["gut", "skin"], (1,))
          file.create_dataset("obs/organ/codes", data=numpy.arange(len(table)) % 2, compression="lzf")
          file["obs"].attrs["_index"] = file["var"].attrs["_index"] = "names"
          file["obs"].attrs["column-order"] = ["organ"]
      """;

  private Path write(CountFiles files) throws IOException, InterruptedException {
    boolean strict = Boolean.getBoolean("covlda.strict");
    assumeTrue(strict || Files.isExecutable(Path.of(PYTHON)), "Python is not installed");
    Files.write(folder.resolve("units"), files.units());
    Files.write(folder.resolve("categories"), files.categories());
    Files.writeString(folder.resolve("table"), Arrays.deepToString(files.table()));
    Process python =
        new ProcessBuilder(PYTHON, "-c", SCRIPT)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assumeTrue(strict || !output.contains("ModuleNotFoundError"), "h5py is not installed");
    assertThat(python.waitFor()).as(output).isZero();
    return folder.resolve("cells.h5ad");
  }

  @Test
  void itRoundTripsAndSurvivesDamage() throws IOException, InterruptedException {
    CountFiles files = CountFiles.random(new Random(7), folder);
    Path h5ad = write(files);
    Dataset data = read(h5ad);
    assertThat(data.counts().unitNames()).isEqualTo(files.units());
    assertThat(data.counts().categoryNames()).isEqualTo(files.categories());
    assertThat(CountFiles.dense(data.counts())).isDeepEqualTo(files.table());
    List<String> organs =
        IntStream.range(0, files.units().size())
            .mapToObj(u -> u % 2 == 0 ? "gut" : "skin")
            .toList();
    assertThat(data.covariates().column("organ").texts()).isEqualTo(organs);
    assertSurvivesDamage(h5ad, h5ad);
  }
}
