package dev.covlda.bench;

import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.net.URISyntaxException;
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
        "Compares the speed of two versions. Exits with 1 if the second is slower, 2 if it cannot tell.")
final class GuardCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "BASE",
      description = "The version to compare with: release, release-N or a git revision.")
  String base;

  @Parameters(
      index = "1",
      paramLabel = "CANDIDATE",
      defaultValue = "HEAD",
      description = "The version to judge, or . for the working tree. Default: HEAD.")
  String candidate;

  @Option(names = "--threshold", description = "The slowdown to allow. Default: ${DEFAULT-VALUE}.")
  double threshold = 0.25;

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
    Build old = Build.of(base);
    Build judged = Build.of(candidate);
    List<Json> results = new ArrayList<>();
    boolean slower = false;
    try (Scratch scratch = Scratch.create()) {
      for (Map.Entry<String, Side> work : workloads().entrySet()) {
        String name = work.getKey();
        if (work.getValue().extended() && !old.extended()) {
          System.out.println(name + ": skipped, since " + base + " cannot fit it");
          continue;
        }
        List<List<String>> sides =
            List.of(
                work.getValue().command(old, scratch.path()),
                work.getValue().command(judged, scratch.path()));
        Ratio ratio = measure(name, race, sides, scratch);
        // Noise can hide part of a slowdown or feign one, so a doubt gets a longer, fresh measure.
        if (ratio.estimate() > 1 + threshold / 2) {
          ratio = measure(name + ", again", race.longer(), sides, scratch);
        }
        if (ratio.slowerBy(threshold)) {
          slower = true;
          System.out.println("FAILED: " + name + " is slower than with " + base);
        }
        results.add(ratio.toJson(name).put("slower", ratio.slowerBy(threshold)));
      }
    }
    if (json != null) {
      Json record =
          new Json()
              .put("base", base)
              .put("candidate", candidate)
              .put("threshold", threshold)
              .put("slower", slower)
              .put("workloads", results);
      AtomicFile.writeText(json.toAbsolutePath(), out -> out.write(record.indented()));
    }
    return slower ? 1 : 0;
  }

  private static Ratio measure(String name, Race race, List<List<String>> sides, Scratch scratch)
      throws IOException {
    double[][][] seconds = race.run(sides, scratch.path());
    Ratio ratio = Ratio.of(seconds[0], seconds[1]);
    System.out.println(ratio.describe(name));
    return ratio;
  }

  /** Without a file, other simulated shapes join the sparse table, since each takes other loops. */
  private Map<String, Side> workloads() {
    Map<String, Side> all = new LinkedHashMap<>();
    all.put(side.counts.isEmpty() ? "sparse table" : side.counts, side);
    if (side.counts.isEmpty()) {
      all.put(
          "dense table",
          side.with(
              "units=200,categories=250,tokens-per-unit=1000,clusters=11,warmup="
                  + 3 * side.warmup));
      all.put("many clusters", side.with("units=600,clusters=200,warmup=40"));
      all.put("deep counts", side.with("units=400,multiply=1000,gradient-moves=off,warmup=40"));
      all.put("large factor", side.with("units=1000,levels=40"));
      all.put("random intercept", side.with("units=1000,groups=200"));
      all.put("robust model", side.with("units=1000,model=robust"));
      all.put(
          "effective draw",
          side.with(
              "measure=draw,units=100,categories=40,tokens-per-unit=1000,clusters=3,warmup=200"));
    }
    return all;
  }
}
