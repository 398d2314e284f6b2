package dev.covlda.cli;

import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Short fits of the example data. */
final class Forest {
  static final Path ROOT = Path.of(System.getProperty("covlda.root"));
  static final Path COUNTS = ROOT.resolve("examples/forest/counts.csv");
  static final Path COVARIATES = ROOT.resolve("examples/forest/covariates.csv");
  static final List<String> TABLES =
      List.of(
          "coefficients.csv",
          "composition.csv",
          "proportions.csv",
          "abundance.csv",
          "clusters.csv",
          "effects.csv");

  private Forest() {}

  /**
   * Returns a fit command. A flag such as "--draws=9" replaces the usual one; "--seed=" drops it.
   */
  static List<String> fit(Path out, String... flags) {
    Map<String, String> chosen = new LinkedHashMap<>();
    List<String> all =
        new ArrayList<>(
            List.of(
                "--covariates=" + COVARIATES,
                "--formula=~ elevation + history",
                "--clusters=3",
                "--chains=2",
                "--warmup=20",
                "--draws=20",
                "--seed=1",
                "--no-report",
                "--out=" + out));
    all.addAll(List.of(flags));
    all.forEach(flag -> chosen.put(flag.split("=", 2)[0], flag));
    List<String> command = new ArrayList<>(List.of("fit", COUNTS.toString()));
    chosen.values().stream().filter(flag -> !flag.endsWith("=")).forEach(command::add);
    return command;
  }

  static Json record(Path folder) throws IOException {
    return Json.parse(Files.readString(folder.resolve("run.json")));
  }

  /** Returns a hash of each table and of every stored draw, by name. */
  static Map<String, Integer> results(Path folder) throws IOException {
    Map<String, Integer> hashes = new TreeMap<>();
    for (String table : TABLES) {
      hashes.put(table, Files.readString(folder.resolve(table)).hashCode());
    }
    try (StoredFit stored = FitFile.open(folder.resolve(FitFile.NAME))) {
      FitResult fit = stored.result();
      Draws draws = fit.draws();
      hashes.put("draws", Arrays.deepHashCode(draws.columns(0, draws.layout().columns())));
      List<Object> snapshots = new ArrayList<>();
      for (var kind : List.of(fit.compositions(), fit.abundances())) {
        for (int chain = 0; chain < draws.chains(); chain++) {
          for (int index = 0; index < kind.length(); index++) {
            snapshots.add(kind.read(chain, index));
          }
        }
      }
      hashes.put("snapshots", Arrays.deepHashCode(snapshots.toArray()));
    }
    return hashes;
  }
}
