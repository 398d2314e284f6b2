package dev.covlda.bench;

import dev.covlda.bench.probe.FitProbe;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "guard",
    sortOptions = false,
    description =
        "Compares the speed of two git revisions. Exits with 1 if the second is slower, 2 if it cannot tell.")
final class GuardCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "BASE", description = "The revision to compare with.")
  String base;

  @Parameters(
      index = "1",
      paramLabel = "CANDIDATE",
      defaultValue = "HEAD",
      description = "The revision to judge. Default: HEAD.")
  String candidate;

  @Option(names = "--threshold", description = "The slowdown to allow. Default: ${DEFAULT-VALUE}.")
  double threshold = 0.1;

  @Option(names = "--json", paramLabel = "FILE", description = "Where to write the results.")
  @Nullable Path json;

  @Mixin Side side;
  @Mixin Race race;

  @Override
  public Integer call() throws IOException, URISyntaxException {
    if (race.forks < 2) {
      throw new IllegalArgumentException(
          "--forks must be at least 2, or there is no interval to judge by");
    }
    String baseCommit = commit(base);
    String candidateCommit = commit(candidate);
    List<Json> results = new ArrayList<>();
    boolean slower = false;
    try (Scratch scratch = Scratch.create()) {
      String basePath = build(baseCommit, scratch.path());
      String candidatePath = build(candidateCommit, scratch.path());
      for (Map.Entry<String, Side> work : workloads().entrySet()) {
        double[][][] seconds =
            race.run(
                List.of(
                    work.getValue().command(basePath, scratch.path()),
                    work.getValue().command(candidatePath, scratch.path())),
                scratch.path());
        Ratio ratio = Ratio.of(seconds[0], seconds[1]);
        slower |= ratio.slowerBy(threshold);
        System.out.println(
            ratio.describe(work.getKey()) + (ratio.slowerBy(threshold) ? "   SLOWER" : ""));
        results.add(ratio.toJson(work.getKey()).put("slower", ratio.slowerBy(threshold)));
      }
    }
    if (json != null) {
      Json record =
          new Json()
              .put("base", baseCommit)
              .put("candidate", candidateCommit)
              .put("threshold", threshold)
              .put("slower", slower)
              .put("workloads", results);
      AtomicFile.writeText(json.toAbsolutePath(), out -> out.write(record.indented()));
    }
    return slower ? 1 : 0;
  }

  /** Without a file, a dense table joins the sparse one, because they take different loops. */
  private Map<String, Side> workloads() {
    Map<String, Side> workloads = new LinkedHashMap<>();
    workloads.put(side.counts.isEmpty() ? "sparse table" : side.counts, side);
    if (side.counts.isEmpty()) {
      Side dense = new Side();
      dense.units = 200;
      dense.categories = 250;
      dense.tokensPerUnit = 1000;
      dense.clusters = 11;
      dense.warmup = 3 * side.warmup;
      dense.javaHome = side.javaHome;
      workloads.put("dense table", dense);
    }
    return workloads;
  }

  private String commit(String revision) throws IOException {
    return run(
            Main.ROOT, "git", "rev-parse", "--verify", "--end-of-options", revision + "^{commit}")
        .strip();
  }

  /** Builds a commit's engine, and returns the class path that runs today's probe on it. */
  private String build(String commit, Path scratch) throws IOException, URISyntaxException {
    Path folder = scratch.resolve(commit);
    if (!Files.exists(folder)) {
      System.err.println("Building " + commit + "...");
      Files.createDirectory(folder);
      run(Main.ROOT, "git", "archive", "--output", folder.resolve("source.tar").toString(), commit);
      run(folder, "tar", "-xf", "source.tar");
      run(
          folder,
          "mvn",
          "-B",
          "-q",
          "-pl",
          "engine",
          "compile",
          "dependency:build-classpath",
          "-DincludeScope=runtime",
          "-Dmdep.outputFile=libraries");
    }
    Path probes =
        Path.of(FitProbe.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return String.join(
        File.pathSeparator,
        folder.resolve("engine/target/classes").toString(),
        Files.readString(folder.resolve("engine/libraries")).strip(),
        probes.toString());
  }

  private static String run(Path folder, String... command) throws IOException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + output);
    }
    return output;
  }
}
