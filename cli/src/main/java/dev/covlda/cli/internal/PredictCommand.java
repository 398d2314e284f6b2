package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.Flags;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReadingOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.DataReader;
import dev.covlda.io.FittedModel;
import dev.covlda.io.Prediction;
import dev.covlda.io.UnitTable;
import dev.covlda.io.internal.analysis.PredictionFiles;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.task.NewUnitWork;
import dev.covlda.io.internal.task.Placing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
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
  private int iterations = Placing.USUAL_ITERATIONS;

  @Option(names = "--seed", paramLabel = "N", description = "The seed. Default: the fit's.")
  private @Nullable Long seed;

  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    Flags.give(() -> Placing.checkIterations(iterations));
    NewUnitWork.requireNoFit(output.path());
    DataReader reader = Flags.reader(reading);
    UnitTable units;
    try (FittedModel fit = Fits.open(fitFolder, terminal);
        ProgressDisplay progress = terminal.progress()) {
      fit.level(level.orElse(Inside.of(fit).level())).threads(threads.count()).onProgress(progress);
      Optional.ofNullable(seed).ifPresent(fit::seed);
      if (countsPath == null) {
        units = reader.readNewUnits(fit);
        Prediction prediction = fit.predict(units);
        Optional.ofNullable(intervals).ifPresent(prediction::intervals);
        Optional.ofNullable(countTable).ifPresent(prediction::countTable);
        prediction.save(output.path(), output.overwrite());
      } else {
        units = reader.readNewUnits(fit, countsPath);
        fit.place(units, iterations).save(output.path(), output.overwrite());
      }
    }
    terminal.result("Predicted " + Names.amount(units.unitNames().size(), "unit") + ":");
    PredictionFiles.NAMES.stream()
        .map(output.path()::resolve)
        .filter(Files::exists)
        .forEach(file -> terminal.result("  " + file));
  }
}
