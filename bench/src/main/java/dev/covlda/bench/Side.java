package dev.covlda.bench;

import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Model;
import dev.covlda.bench.probe.FitProbe;
import dev.covlda.bench.probe.Mallet;
import dev.covlda.bench.probe.MixingProbe;
import dev.covlda.bench.probe.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** One side of a comparison: a sampler and its data. */
final class Side {
  static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  static final List<String> JVM_FLAGS = List.of("-XX:+UseSerialGC", "-XX:MaxRAMPercentage=40");

  enum Engine {
    COVLDA,
    SCALAR,
    MALLET
  }

  enum Measure {
    ITERATION,
    DRAW
  }

  @Option(
      names = "--counts",
      paramLabel = "FILE",
      description = "A table to use in place of a simulated one.")
  String counts = "";

  @Option(names = "--covariates", paramLabel = "FILE", description = "Its covariates.")
  String covariates = "";

  @Option(names = "--formula", description = "Its formula.")
  String formula = "";

  @Option(names = "--units", description = "Simulated units. Default: ${DEFAULT-VALUE}.")
  int units = 2000;

  @Option(names = "--categories", description = "Simulated categories. Default: ${DEFAULT-VALUE}.")
  int categories = 2000;

  @Option(names = "--tokens-per-unit", description = "Simulated tokens. Default: ${DEFAULT-VALUE}.")
  int tokensPerUnit = 150;

  @Option(
      names = "--multiply",
      description = "A factor for every count. Default: ${DEFAULT-VALUE}.")
  int multiplier = 1;

  @Option(names = "--levels", description = "Adds a factor of so many levels.")
  int levels;

  @Option(names = "--groups", description = "Adds a random intercept of so many levels.")
  int groups;

  @Option(
      names = "--measure",
      description = "iteration, or draw for the time of an effective draw.")
  Measure measure = Measure.ITERATION;

  @Option(names = "--clusters", description = "Default: ${DEFAULT-VALUE}.")
  int clusters = 20;

  @Option(
      names = "--warmup",
      description = "Iterations before any is timed. Default: ${DEFAULT-VALUE}.")
  int warmup = 100;

  @Option(names = "--chains", description = "Default: ${DEFAULT-VALUE}.")
  int chains = 1;

  @Option(names = "--threads", description = "Default: ${DEFAULT-VALUE}.")
  int threads = 1;

  @Option(names = "--kernel", description = "blocked or collapsed.")
  Kernel kernel = Kernel.BLOCKED;

  @Option(names = "--model", description = "paper or robust.")
  Model model = Model.PAPER;

  @Option(names = "--gradient-moves", description = "auto, on or off.")
  GradientMoves gradientMoves = GradientMoves.AUTO;

  @Option(
      names = "--engine",
      description = "covlda, scalar (covlda without the Vector API) or mallet.")
  Engine engine = Engine.COVLDA;

  @Option(names = "--java-home", paramLabel = "DIR", description = "The JDK to run on.")
  Path javaHome = Path.of(System.getProperty("java.home"));

  /** Returns a copy with some options changed, as in {@code threads=2,chains=2}. */
  Side with(String changes) {
    List<String> arguments = new ArrayList<>();
    for (OptionSpec option : CommandSpec.forAnnotatedObject(this).options()) {
      arguments.add(option.longestName());
      arguments.add(option.getValue().toString());
    }
    Arrays.stream(changes.split(",")).forEach(change -> arguments.add("--" + change));
    Side side = new Side();
    new CommandLine(side)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .parseArgs(arguments.toArray(String[]::new));
    return side;
  }

  /** Returns whether it needs the robust model or a random term. */
  boolean extended() {
    return model == Model.ROBUST || groups > 0;
  }

  /** Writes the data into a scratch folder, and returns the command that starts the probe. */
  List<String> command(Build build, Path scratch) throws IOException {
    if (engine == Engine.MALLET && measure == Measure.DRAW) {
      throw new IllegalArgumentException(
          "MALLET has no coefficients, so it needs --measure iteration");
    }
    Table table =
        counts.isEmpty()
            ? Tables.simulate(units, categories, clusters, tokensPerUnit)
            : Tables.read(counts, covariates, formula);
    Path file = Files.createTempFile(scratch, "table", null);
    Tables.reshape(table, multiplier, levels, groups).write(file);
    List<String> command = new ArrayList<>(List.of(javaHome.resolve("bin/java").toString()));
    command.addAll(JVM_FLAGS);
    if (engine != Engine.MALLET) {
      command.add(build.tuning());
    }
    if (engine == Engine.COVLDA) {
      command.add(VECTOR_MODULE);
    }
    Class<?> probe =
        engine == Engine.MALLET
            ? Mallet.class
            : measure == Measure.DRAW ? MixingProbe.class : FitProbe.class;
    Stream.of(
            "-cp",
            build.classPath(),
            probe.getName(),
            file,
            clusters,
            warmup,
            chains,
            threads,
            kernel,
            gradientMoves,
            model)
        .map(Object::toString)
        .forEach(command::add);
    return command;
  }
}
