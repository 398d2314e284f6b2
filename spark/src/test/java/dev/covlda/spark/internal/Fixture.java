package dev.covlda.spark.internal;

import dev.covlda.Counts;
import dev.covlda.internal.result.Draws;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** A session in local mode, the example forest as a long table, and ways to compare fits. */
final class Fixture {
  static final Path FOREST = Path.of(System.getProperty("covlda.root"), "examples", "forest");
  static final Path COVARIATES = FOREST.resolve("covariates.csv");
  static final String FORMULA = "~ elevation + moisture + history";

  record Outcome(int status, String out, String err) {}

  private Fixture() {}

  static SparkSession start(int cores, String serializer) {
    return SparkSession.builder()
        .master("local[" + cores + "]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.broadcast.blockSize", "64k")
        .config("spark.serializer", "org.apache.spark.serializer." + serializer)
        .getOrCreate();
  }

  static Dataset readLocally(Path counts, Path covariates, String formula) {
    InputSettings settings = new InputSettings();
    settings.covariates = covariates;
    settings.formula = formula;
    return new DatasetReader(settings).read(counts);
  }

  static Dataset forest() {
    return readLocally(FOREST.resolve("counts.csv"), COVARIATES, FORMULA);
  }

  /** Returns the header and a line for each cell. */
  static List<String> longLines() {
    Counts counts = forest().counts();
    List<String> lines = new ArrayList<>(List.of("unit,category,count"));
    for (int unit = 0; unit < counts.units(); unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        String category = counts.categoryNames().get(counts.category(cell));
        lines.add(counts.unitNames().get(unit) + "," + category + "," + counts.count(cell));
      }
    }
    return lines;
  }

  static Outcome command(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int status = SparkCommand.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Returns every stored number of every draw, as [column][chain][draw]. */
  static double[][][] draws(Path folder) {
    try (StoredFit fit = FitFile.open(folder)) {
      Draws draws = fit.result().draws();
      return draws.columns(0, draws.layout().columns());
    }
  }

  /** Returns the lines of a table in parts, without their headers. */
  static List<String> parts(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        Files.readAllLines(file).stream().skip(1).forEach(lines::add);
      }
    }
    return lines;
  }
}
