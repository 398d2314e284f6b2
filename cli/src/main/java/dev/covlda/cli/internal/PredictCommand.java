package dev.covlda.cli.internal;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Progress;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReadingOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.predict.ClusterPredictor;
import dev.covlda.internal.predict.CountPredictor;
import dev.covlda.internal.predict.FoldIn;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.Extrapolation;
import dev.covlda.io.internal.analysis.Matching;
import dev.covlda.io.internal.analysis.PredictionFiles;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.input.dataset.NewUnits;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.output.ResultTables;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The predict command. */
@Command(
    name = "predict",
    sortOptions = false,
    description =
        "Predicts clusters and counts from covariates, or finds the clusters of new units from"
            + " their counts.")
public final class PredictCommand implements Runnable {
  private static final long MOST_INTERVAL_CELLS = 200_000;
  private static final long MOST_TABLE_CELLS = 50_000_000;
  private static final int FEW_DRAWS = 40;

  @Parameters(paramLabel = "DIR", description = "The folder of a fit.")
  private Path fitFolder;

  @Option(
      names = "--counts",
      paramLabel = "FILE",
      description = "Counts of the new units, to divide among the fit's clusters.")
  private @Nullable Path countsPath;

  @Mixin private ReadingOptions reading;
  @Mixin private OutputOptions output;
  @Mixin private LevelOptions level;

  @Option(
      names = "--intervals",
      negatable = true,
      description = "Whether predictions get intervals. Default: in tables of up to 200,000 cells.")
  private @Nullable Boolean intervals;

  @Option(
      names = "--count-table",
      negatable = true,
      description = "Whether to predict the counts. Default: up to 50 million cells.")
  private @Nullable Boolean countTable;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Iterations for each unit, with --counts. Default: 400.")
  private int iterations = 400;

  @Option(names = "--seed", paramLabel = "N", description = "The seed. Default: the fit's.")
  private @Nullable Long seed;

  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    if (iterations < 2) {
      throw new InputException("--iterations must be at least 2, not " + iterations);
    }
    if (Files.exists(output.path().resolve(FitFile.NAME))) {
      throw new InputException(
          output.path() + " holds a fit, whose tables would be replaced. Choose another --out.");
    }
    try (StoredFit stored = FitFile.open(fitFolder)) {
      stored.fileWarnings().forEach(terminal::warn);
      if (stored.result().facts().partial()) {
        terminal.warn("The fit is partial, so these predictions rest on fewer draws than planned.");
      }
      NewUnits units = reading.reader().readNewUnits(countsPath, stored.coding());
      units.notes().forEach(terminal::note);
      Extrapolation.warnings(stored.coding(), stored.covariates(), units.covariates())
          .forEach(terminal::warn);
      CountsFile file = units.counts();
      if (countsPath == null || file == null) {
        fromCovariates(stored, units);
      } else {
        List<String> categories = stored.result().counts().categoryNames();
        Counts counts = new Matching(countsPath, file, terminal::warn).toCategories(categories);
        Design design = stored.coding().applyWithTotals(units.covariates(), counts);
        Extrapolation.newLevels(stored.result().design(), design).forEach(terminal::note);
        fromCounts(stored.result(), counts, design);
      }
    }
  }

  private void fromCounts(FitResult fit, Counts counts, Design design) {
    int workers = threads.count();
    write(
        counts.units(),
        folder -> {
          Means means = FoldIn.infer(fit, counts, design, seed(fit), iterations, workers);
          ResultTables.abundance(folder.resolve(PredictionFiles.ABUNDANCE), counts, means);
          ResultTables.proportions(folder.resolve(PredictionFiles.PROPORTIONS), counts, means);
        });
  }

  private void fromCovariates(StoredFit stored, NewUnits units) {
    FitResult fit = stored.result();
    Design design = stored.coding().apply(units.covariates(), null);
    Extrapolation.newLevels(fit.design(), design).forEach(terminal::note);
    stored.findings().stream()
        .filter(finding -> finding.kind() == Finding.Kind.TOTALS)
        .forEach(finding -> terminal.warn(finding.warning()));
    double probability = level.orElse(stored.record().level());
    int workers = threads.count();
    List<String> categories = fit.counts().categoryNames();
    long cells = (long) design.units() * categories.size();
    boolean clusterIntervals = wantsIntervals((long) design.units() * fit.clusters(), "abundances");
    boolean counts =
        wanted(countTable, cells, MOST_TABLE_CELLS, "the count table", "--count-table");
    boolean countIntervals = counts && wantsIntervals(cells, "counts");
    long steps = (counts ? 2L : 1L) * design.units();
    write(
        design.units(),
        folder -> {
          try (ProgressDisplay progress = terminal.progress()) {
            AtomicLong done = new AtomicLong();
            PredictionFiles files =
                new PredictionFiles(
                    folder,
                    design,
                    units.covariates().unitNames(),
                    workers,
                    () ->
                        progress.accept(new Progress("predicting", done.incrementAndGet(), steps)));
            ClusterPredictor clusters = new ClusterPredictor(fit, probability, seed(fit));
            files.writeClusters(clusters, fit.clusters(), clusterIntervals);
            if (counts) {
              files.writeCounts(countPredictor(fit, probability), categories, countIntervals);
            }
          }
        });
  }

  private boolean wantsIntervals(long cells, String table) {
    return wanted(
        intervals, cells, MOST_INTERVAL_CELLS, "the intervals of " + table, "--intervals");
  }

  /** Follows the user's choice, or else leaves out what is large and says so. */
  private boolean wanted(
      @Nullable Boolean choice, long cells, long most, String part, String flag) {
    if (choice == null && cells > most) {
      terminal.note(
          "Left out "
              + part
              + " ("
              + Names.amount(cells, "cell")
              + "). Add "
              + flag
              + " to have all.");
    }
    return choice == null ? cells <= most : choice;
  }

  private CountPredictor countPredictor(FitResult fit, double probability) {
    CountPredictor predictor = new CountPredictor(fit, probability, seed(fit));
    if (predictor.draws() < FEW_DRAWS) {
      terminal.warn(
          ("The count table rests on " + Names.amount(predictor.draws(), "draw"))
              + " of the compositions, so it is rough.");
    }
    return predictor;
  }

  private void write(int units, Consumer<Path> writer) {
    List<Path> inputs =
        Stream.concat(reading.files().stream(), Stream.ofNullable(countsPath)).toList();
    try (OutputFolder folder = output.claim(PredictionFiles.NAMES, inputs)) {
      folder.remove(PredictionFiles.NAMES);
      writer.accept(folder.path());
      terminal.result("Predicted " + Names.amount(units, "unit") + ":");
      folder
          .existing(PredictionFiles.NAMES)
          .forEach(name -> terminal.result("  " + folder.resolve(name)));
    }
  }

  private long seed(FitResult fit) {
    return Objects.requireNonNullElse(seed, fit.settings().get(Settings.SEED));
  }
}
