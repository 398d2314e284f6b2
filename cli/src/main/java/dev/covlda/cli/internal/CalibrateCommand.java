package dev.covlda.cli.internal;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.Design;
import dev.covlda.Method;
import dev.covlda.Progress;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.calibrate.Average;
import dev.covlda.internal.calibrate.Calibration;
import dev.covlda.internal.calibrate.Calibration.Trial;
import dev.covlda.internal.calibrate.DepartureStudy;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.InOrder;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The calibrate command. */
@Command(
    name = "calibrate",
    sortOptions = false,
    description =
        "Measures on simulated sets how often each method's intervals hold the true slopes, and"
            + " how often it finds an effect of covariates that have none. With --with, it compares the paper's model and the remedy on data that break that model.")
public final class CalibrateCommand implements Runnable {
  private static final int MOST_SETS = 100_000;
  private static final String NONE = "none";

  @Option(
      names = "--sets",
      paramLabel = "N",
      description = "Simulated sets, half with dense compositions and half sparse. Default: 50.")
  private int sets = 50;

  @Option(
      names = "--methods",
      split = ",",
      paramLabel = "METHOD",
      description = "The methods to study. Default: joint,two-stage,published.")
  private @Nullable List<Method> methods;

  @Option(
      names = "--with",
      paramLabel = "KINDS",
      description =
          "Study surveys that have these departures together, from groups, space, totals and"
              + " clumps, or none. Repeat the flag for further studies.")
  private List<String> studies = List.of();

  @Option(names = "--units", paramLabel = "N", description = "In each set. Default: 500.")
  private int units = 500;

  @Option(names = "--categories", paramLabel = "N", description = "In each set. Default: 100.")
  private int categories = 100;

  @Option(
      names = "--clusters",
      paramLabel = "K",
      description =
          "In each set. The paper's designs have one covariate for each, and surveys four in all. Default: 4.")
  private int clusters = 4;

  @Option(
      names = "--composition-prior",
      paramLabel = "X",
      description = "Fix the compositions' Dirichlet concentration. Default: each method's own.")
  private @Nullable Double compositionPrior;

  @Option(names = "--chains", paramLabel = "N", description = "In each fit. Default: 1.")
  private int chains = 1;

  @Option(names = "--warmup", paramLabel = "N", description = "In each chain. Default: 500.")
  private int warmup = 500;

  @Option(names = "--draws", paramLabel = "N", description = "In each chain. Default: 1000.")
  private int draws = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "The seed. Default: 1.")
  private long seed = 1;

  @Mixin private LevelOptions level;
  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    if (sets < 2 || sets > MOST_SETS) {
      throw new InputException("--sets must be from 2 to " + MOST_SETS + ", not " + sets);
    }
    if (methods != null && !studies.isEmpty()) {
      throw new InputException("--with studies the joint method alone. Leave out --methods.");
    }
    terminal.result(studies.isEmpty() ? compareMethods() : compareRemedies());
    terminal.result("");
    terminal.result(
        ("Intervals at " + TextTable.format("%.1f%%", 100 * level.value()) + "; seed " + seed)
            + ". Standard errors over sets are in brackets."
            + (studies.isEmpty()
                ? ""
                : " The last four columns count the sets with each warning."));
  }

  /** Runs every set. Each fit has one thread, since whole sets run side by side. */
  private <T> List<T> overSets(String phase, IntFunction<T> set) {
    List<T> trials = new ArrayList<>();
    try (ProgressDisplay progress = terminal.progress()) {
      InOrder.run(
          threads.count(),
          sets,
          set,
          (trial, number) -> {
            trials.add(trial);
            progress.accept(new Progress(phase, number + 1L, sets));
          });
    }
    return trials;
  }

  private TextTable compareMethods() {
    Scenario scenario = Scenario.paper().withSize(units, categories, clusters, clusters);
    Calibration study = new Calibration(scenario, seed, level.value());
    TextTable table =
        new TextTable(
            "<method",
            "<compositions",
            "sets",
            "coverage %",
            "false positives %",
            "relative slope",
            "composition error");
    List<Method> studied = Objects.requireNonNullElse(methods, List.of(Method.values()));
    for (Method method : studied.stream().distinct().toList()) {
      Settings settings = settings(method);
      Calibration.Fitter fitter =
          (data, fitSeed) ->
              fit(data.counts(), data.design(), settings.with(Settings.SEED, fitSeed));
      String name = Forms.word(method);
      List<Trial> own = overSets(name, set -> study.trial(set, fitter));
      addRow(table, name, "dense", own.stream().filter(Trial::dense).toList());
      addRow(table, name, "sparse", own.stream().filter(trial -> !trial.dense()).toList());
      addRow(table, name, "both", own);
    }
    return table;
  }

  private TextTable compareRemedies() {
    TextTable table =
        new TextTable(
            "<data",
            "<model",
            "sets",
            "coverage %",
            "false positives %",
            "relative slope",
            "composition error",
            "groups",
            "space",
            "totals",
            "clumps");
    for (Set<Departure> departures : studies.stream().map(CalibrateCommand::parse).toList()) {
      Scenario scenario = Scenario.survey(units, categories, clusters, departures);
      DepartureStudy study =
          new DepartureStudy(scenario, settings(Method.JOINT), seed, level.value());
      String data =
          departures.isEmpty()
              ? NONE
              : departures.stream().sorted().map(Forms::word).collect(Collectors.joining(","));
      for (boolean remedied : departures.isEmpty() ? List.of(false) : List.of(false, true)) {
        String model = remedied ? "remedy" : "paper";
        List<DepartureStudy.Trial> trials =
            overSets(data + ", " + model, set -> study.trial(set, remedied, CalibrateCommand::fit));
        table.row(
            data,
            model,
            sets,
            format("%.1f", 100, Average.of(trials, each -> each.recovery().coverage())),
            format("%.1f", 100, Average.of(trials, each -> each.recovery().falsePositives())),
            format("%.3f", 1, Average.of(trials, each -> each.recovery().relativeSlope())),
            format("%.3f", 1, Average.of(trials, each -> each.recovery().compositionError())),
            warned(trials, Finding.Kind.GROUPS),
            warned(trials, Finding.Kind.SPACE),
            warned(trials, Finding.Kind.TOTALS),
            warned(trials, Finding.Kind.CLUMPS));
      }
    }
    return table;
  }

  private static long warned(List<DepartureStudy.Trial> trials, Finding.Kind kind) {
    return trials.stream().filter(trial -> trial.warnings().contains(kind)).count();
  }

  private static Set<Departure> parse(String study) {
    if (study.equalsIgnoreCase(NONE)) {
      return Set.of();
    }
    List<String> known = Arrays.stream(Departure.values()).map(Forms::word).toList();
    Set<Departure> departures = EnumSet.noneOf(Departure.class);
    for (String word : study.split(",", -1)) {
      int index = Names.indexOf(known, word.strip());
      if (index < 0) {
        throw new InputException(
            "--with takes none, or some of "
                + String.join(", ", known)
                + ", not "
                + Names.quote(word)
                + ".");
      }
      departures.add(Departure.valueOf(known.get(index).toUpperCase(Locale.ROOT)));
    }
    return departures;
  }

  private Settings settings(Method method) {
    CovariateLda.Builder builder =
        CovariateLda.builder()
            .method(method)
            .clusters(clusters)
            .maxClusters(Math.min(Settings.MAX_CLUSTERS, Math.max(10, 2 * clusters)))
            .chains(chains)
            .warmup(warmup)
            .draws(draws);
    if (compositionPrior != null) {
      builder.compositionPrior(compositionPrior);
    }
    return ConfiguredLda.settingsOf(builder.build());
  }

  private static FitResult fit(Counts counts, Design design, Settings settings) {
    return Fit.inMemory(counts, design, settings, RunControl.inMemory(1, step -> {}, () -> false));
  }

  private static void addRow(TextTable table, String method, String kind, List<Trial> trials) {
    Calibration.Summary summary = Calibration.Summary.of(trials);
    table.row(
        method,
        kind,
        summary.sets(),
        format("%.1f", 100, summary.coverage()),
        format("%.1f", 100, summary.falsePositives()),
        format("%.3f", 1, summary.relativeSlope()),
        format("%.3f", 1, summary.compositionError()));
  }

  private static String format(String pattern, double scale, Average average) {
    return TextTable.format(pattern, scale * average.mean())
        + (" (" + TextTable.format(pattern, scale * average.error()) + ")");
  }
}
