package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.Flags;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.io.InputException;
import dev.covlda.io.Simulator;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.task.Simulating;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The simulate command. */
@Command(
    name = "simulate",
    sortOptions = false,
    description =
        "Draws counts and covariates from the model, or from data that break it, and writes the truth beside them.")
public final class SimulateCommand implements Runnable {
  private static final Scenario PAPER = Scenario.paper();

  /** How counts are written. */
  enum Format {
    AUTO,
    CSV,
    LDAC
  }

  @Mixin private OutputOptions output;

  @Option(
      names = "--preset",
      paramLabel = "paper-1|paper-2|random|survey",
      description =
          "The paper's first design, where each cluster follows one covariate; its second, with the"
              + " same counts and unrelated covariates; normal covariates with random slopes;"
              + " or units with sites and positions, and half the slopes 0."
              + " Default: paper-1, or survey if --with is given.")
  private Scenario.@Nullable Preset preset;

  @Option(
      names = "--with",
      split = ",",
      paramLabel = "KIND",
      description =
          "Break the paper's model with any of groups, space, totals and clumps: effects of sites,"
              + " a spatial field, totals that vary for reasons of their own, or tokens in clumps.")
  private List<Departure> departures = List.of();

  @Option(names = "--units", paramLabel = "N", description = "Default: 1000.")
  private int units = PAPER.units();

  @Option(names = "--categories", paramLabel = "N", description = "Default: 100.")
  private int categories = PAPER.categories();

  @Option(names = "--clusters", paramLabel = "K", description = "Default: 4.")
  private int clusters = PAPER.clusters();

  @Option(
      names = "--covariates",
      paramLabel = "N",
      description = "How many. Default: one for each cluster, or 3 with --preset random.")
  private @Nullable Integer covariates;

  @Option(
      names = "--tokens-per-unit",
      paramLabel = "X",
      description = "A unit's expected total. Default: what intercepts near 1.8 give.")
  private @Nullable Double tokensPerUnit;

  @Option(
      names = "--dispersion",
      paramLabel = "X",
      description = "The negative binomial's size; smaller is more variable. Default: 20.")
  private double dispersion = PAPER.dispersion();

  @Option(
      names = "--compositions",
      paramLabel = "dense|sparse|X",
      description = "Their Dirichlet concentration: dense is 1 and sparse 0.1. Default: dense.")
  private String compositions = "dense";

  @Option(
      names = "--new-units",
      paramLabel = "N",
      description = "Also write this many further units, to test predictions on. Default: 0.")
  private int newUnits;

  @Option(
      names = "--format",
      paramLabel = "auto|csv|ldac",
      description = "The counts' format. Default: csv up to ten million cells, else ldac.")
  private Format format = Format.AUTO;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed. Default: one is drawn and recorded.")
  private long seed = ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE);

  @Mixin private Terminal terminal;

  @Override
  public void run() {
    Simulator simulator = simulator();
    Simulating work = Inside.of(simulator);
    Flags.give(work::truth);
    Simulation truth = work.truth();
    boolean sparse = work.writesSparse();
    long tokens;
    try (ProgressDisplay progress = terminal.progress()) {
      tokens = simulator.onProgress(progress).save(output.path(), output.overwrite());
    }
    terminal.result(
        ("Simulated " + Names.amount(tokens, "token") + " in " + Names.amount(units, "unit"))
            + (" and " + Names.amount(categories, "category") + ", with seed " + seed + "."));
    Path folder = output.path();
    String counts =
        sparse
            ? folder.resolve("counts.ldac") + " --vocabulary " + folder.resolve("vocab.txt")
            : folder.resolve("counts.csv").toString();
    String table =
        truth.covariateNames().isEmpty() ? "" : " --covariates " + folder.resolve("covariates.csv");
    if (truth.scenario().preset() == Scenario.Preset.SURVEY) {
      table =
          " --covariates "
              + folder.resolve("covariates.csv")
              + " --formula '"
              + Formula.adding(truth.covariateNames())
              + "'";
    }
    terminal.note("Next: covlda fit " + counts + table + " --clusters " + clusters + " --out fit");
  }

  private Simulator simulator() {
    Simulator simulator =
        new Simulator(seed)
            .with(departures.stream().map(Forms::word).toArray(String[]::new))
            .units(units)
            .categories(categories)
            .clusters(clusters)
            .dispersion(dispersion)
            .compositions(concentration())
            .newUnits(newUnits);
    Optional.ofNullable(preset).map(Forms::word).ifPresent(simulator::preset);
    Optional.ofNullable(covariates).ifPresent(simulator::covariates);
    Optional.ofNullable(tokensPerUnit).ifPresent(simulator::tokensPerUnit);
    return format == Format.AUTO ? simulator : simulator.sparse(format == Format.LDAC);
  }

  private double concentration() {
    try {
      return switch (compositions) {
        case "dense" -> Scenario.DENSE;
        case "sparse" -> Scenario.SPARSE;
        default -> Double.parseDouble(compositions);
      };
    } catch (NumberFormatException e) {
      throw new InputException(
          "--compositions must be dense, sparse or a number, not " + Names.quote(compositions), e);
    }
  }
}
