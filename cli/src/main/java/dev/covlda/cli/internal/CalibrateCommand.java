package dev.covlda.cli.internal;

import dev.covlda.CovariateLda;
import dev.covlda.Method;
import dev.covlda.Progress;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Calibration;
import dev.covlda.internal.simulate.Calibration.Trial;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.InOrder;
import java.util.ArrayList;
import java.util.List;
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
            + " how often it finds an effect of covariates that have none.")
public final class CalibrateCommand implements Runnable {
  private static final int MOST_SETS = 100_000;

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
  private List<Method> methods = List.of(Method.values());

  @Option(names = "--units", paramLabel = "N", description = "In each set. Default: 500.")
  private int units = 500;

  @Option(names = "--categories", paramLabel = "N", description = "In each set. Default: 100.")
  private int categories = 100;

  @Option(
      names = "--clusters",
      paramLabel = "K",
      description = "In each set, with one covariate for each. Default: 4.")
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
    Scenario scenario = Scenario.paper().withSize(units, categories, clusters, clusters);
    Calibration study = new Calibration(scenario, seed, level.value());
    List<Method> studied = methods.stream().distinct().toList();
    int tasks = studied.size() * sets;
    List<Trial> trials = new ArrayList<>();
    try (ProgressDisplay progress = terminal.progress()) {
      InOrder.run(
          threads.count(),
          tasks,
          task -> study.trial(task % sets, fitter(studied.get(task / sets))),
          (trial, task) -> {
            trials.add(trial);
            String phase = Forms.word(studied.get(task / sets));
            progress.accept(new Progress(phase, task + 1L, tasks));
          });
    }
    TextTable table =
        new TextTable(
            "<method",
            "<compositions",
            "sets",
            "coverage %",
            "false positives %",
            "relative slope",
            "composition error");
    for (int index = 0; index < studied.size(); index++) {
      String method = Forms.word(studied.get(index));
      List<Trial> own = trials.subList(index * sets, (index + 1) * sets);
      addRow(table, method, "dense", own.stream().filter(Trial::dense).toList());
      addRow(table, method, "sparse", own.stream().filter(trial -> !trial.dense()).toList());
      addRow(table, method, "both", own);
    }
    terminal.result(table);
    terminal.result("");
    terminal.result(
        ("Intervals at " + TextTable.format("%.1f%%", 100 * study.level()) + "; seed " + seed)
            + ". Standard errors over sets are in brackets.");
  }

  /** Each fit has one thread, since whole sets run side by side. */
  private Calibration.Fitter fitter(Method method) {
    return (data, fitSeed) -> {
      CovariateLda.Builder builder =
          CovariateLda.builder()
              .method(method)
              .clusters(clusters)
              .maxClusters(Math.min(Settings.MAX_CLUSTERS, Math.max(10, 2 * clusters)))
              .chains(chains)
              .warmup(warmup)
              .draws(draws)
              .seed(fitSeed);
      if (compositionPrior != null) {
        builder.compositionPrior(compositionPrior);
      }
      RunControl control = RunControl.inMemory(1, step -> {}, () -> false);
      return Fit.inMemory(
          data.counts(), data.design(), ConfiguredLda.settingsOf(builder.build()), control);
    };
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

  private static String format(String pattern, double scale, Calibration.Average average) {
    return TextTable.format(pattern, scale * average.mean())
        + (" (" + TextTable.format(pattern, scale * average.error()) + ")");
  }
}
