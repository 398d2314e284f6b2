package dev.covlda.cli.internal;

import dev.covlda.Warning;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.ReportChoice;
import dev.covlda.cli.internal.options.SettingsFile;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.publish.RunFolder;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "fit",
    description = "Fits the model to a table of counts, and writes the results.",
    customSynopsis = "covlda fit COUNTS --out=DIR [OPTIONS]",
    sortOptions = false)
final class FitCommand implements Runnable {
  private static final String INPUT = "input";

  private final long startedAt = System.nanoTime();

  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "COUNTS",
      arity = "0..1",
      description = "The counts, units by categories.")
  private @Nullable Path counts;

  @Option(names = "--out", paramLabel = "DIR", description = "The folder for the results.")
  private @Nullable Path out;

  @Option(
      names = "--clusters",
      paramLabel = "K|auto",
      description = "The number of clusters. Default: auto, which chooses it from the data.")
  private String clusters = "auto";

  @Mixin(name = INPUT)
  private InputOptions input;

  @Mixin private ModelOptions model;
  @Mixin private LevelOptions level;
  @Mixin private ThreadOptions threads;

  @Option(
      names = "--overwrite",
      description = "Replace a fit that the folder already holds, unless --resume can continue it.")
  private boolean overwrite;

  @Option(
      names = "--resume",
      description =
          "Continue the fit in the folder, or start it if there is none. More --draws extend a finished fit.")
  private boolean resume;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      converter = Deadline.Converter.class,
      description =
          "Checkpoint and exit with status 3 after this long, such as 90m, 2h, or Slurm's 90,"
              + " 01:30:00 or 1-12. Default: shortly before a Slurm job ends.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "TIME",
      description =
          "The time between checkpoints, stretched where they would cost over 1%% of it. Default: 10s.")
  private Duration checkpointInterval = Duration.ofSeconds(10);

  @Option(
      names = "--chain-id",
      paramLabel = "I",
      description = "Run only chain I, from 1 to --chains, for covlda merge. Needs --seed.")
  private @Nullable Integer chainId;

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      description =
          "Take flags, and COUNTS, from a run.json or another JSON object. The command line overrides them.")
  private @Nullable Path settingsPath;

  @Option(
      names = "--dry-run",
      description = "Show what was understood, and the memory and time needed. Write nothing.")
  private boolean dryRun;

  @Mixin private ReportChoice report;

  @Mixin private Terminal terminal;

  private final List<Concern> warnings = new ArrayList<>();

  @Override
  public void run() {
    StopSignal.expect();
    List<String> typed = List.copyOf(command.commandLine().getParseResult().originalArgs());
    SettingsFile file = settingsPath == null ? null : new SettingsFile(settingsPath);
    if (file != null) {
      file.applyTo(command);
    }
    Path countsPath = required(counts, "COUNTS, the file of counts");
    Path folderPath = dryRun && out == null ? Path.of("") : required(out, "--out=DIR");

    checkFlags();
    Deadline deadline = Deadline.of(timeLimit, Instant.now());
    Optional.ofNullable(deadline.notice()).ifPresent(terminal::note);

    Dataset data = input.read(countsPath);
    data.notes().forEach(terminal::note);
    if (file != null) {
      file.warnings(data.checksums()).forEach(this::warn);
    }
    Fit.check(data.counts(), data.design(), settings());
    Concern.ofMethod(settings()).ifPresent(this::warn);
    String fallback = Kernels.fallbackReason();
    if (fallback != null) {
      warn(
          Concern.of(
              Warning.Kind.SCALAR_LOOPS, "Using the slower scalar loops: " + fallback + "."));
    }
    FitBudget budget = new FitBudget(data, settings(), threads.count());
    if (dryRun) {
      data.describe().forEach(terminal::result);
      budget.print(terminal);
    }
    budget.requireMemory(this::warn);

    ReportSettings page =
        report.read(
            folderPath,
            data.covariates(),
            settings().get(Settings.CLUSTERS).orElse(settings().get(Settings.MAX_CHOSEN)));
    List<String> coordinates = report.coordinates(data.covariates());
    if (dryRun) {
      return;
    }
    List<Path> files = new ArrayList<>(input.files());
    files.add(countsPath);
    try (RunFolder folder = RunFolder.claim(folderPath, resume, overwrite, files, terminal::warn)) {
      folder.resumed().ifPresent(earlier -> model.offerSeed(earlier.settings().get(Settings.SEED)));
      Json inputs =
          new Json()
              .put(SettingsFile.COUNTS, countsPath.toAbsolutePath().toString())
              .putAll(SettingsFile.record(command, INPUT));
      if (!coordinates.isEmpty()) {
        inputs.put(RunRecord.COORDINATES, String.join(",", coordinates));
      }
      Function<Dataset, RunRecord> describe =
          read -> RunRecord.of(typed, inputs, settings(), level.value(), chainId, read);
      RunRecord record = describe.apply(data);
      Optional<Dataset> earlier = folder.earlierReading(record);
      if (earlier.isPresent()) {
        warn(
            "An earlier covlda began this fit, and read these files differently. The fit goes on with that reading. To use the present one, give --overwrite in place of --resume.");
      }
      fit(folder, earlier.orElse(data), earlier.map(describe).orElse(record), page, deadline);
    }
    terminal.note("Results are in " + folderPath);
  }

  private Path required(@Nullable Path path, String what) {
    if (path == null) {
      throw new ParameterException(command.commandLine(), "Missing " + what + ".");
    }
    return path;
  }

  /** Refuses bad flags before the data are read, which may take long. */
  private void checkFlags() {
    int chains = settings().get(Settings.CHAINS);
    level.value();
    threads.count();

    if (chainId != null && (chainId < 1 || chainId > chains)) {
      throw new InputException(
          "--chain-id must be from 1 to --chains (" + chains + "), not " + chainId);
    }
    if (chainId != null && !model.hasSeed()) {
      throw new InputException("--chain-id needs --seed, the same in every chain's job.");
    }
    if (chainId != null && settings().get(Settings.UNTIL_ESS) > 0) {
      throw new InputException(
          "--until-ess needs all chains in one job. With --chain-id, give --draws.");
    }
  }

  private Settings settings() {

    if (!clusters.matches("(?i)auto|-?[0-9]{1,9}")) {
      throw new InputException(
          "--clusters must be a whole number or auto, not '"
              + clusters
              + "'. To compare a range, use covlda select.");
    }
    return model.settings(clusters);
  }

  private void warn(String warning) {
    warn(Concern.of(Warning.Kind.OTHER, warning));
  }

  private void warn(Concern warning) {
    warnings.add(warning);
    terminal.warn(warning);
  }

  private void fit(
      RunFolder folder,
      Dataset data,
      RunRecord record,
      @Nullable ReportSettings page,
      Deadline deadline) {
    folder.begin(data, record);
    if (folder.resumed().isPresent()) {
      terminal.note("Resuming the fit in " + out);
    }
    try {
      StoredFit fit = StopSignal.patiently(() -> sample(folder, data, record, deadline));
      folder.publish(fit, warnings, page);
      new SummaryView(terminal, fit, record.level()).print();
    } catch (CancellationException e) {
      throw StopSignal.stopped();
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException(
          e.getMessage()
              + ". The last checkpoint is kept: mend this, then run the same command with --resume.",
          new IOException(e));
    }
  }

  private StoredFit sample(RunFolder folder, Dataset data, RunRecord record, Deadline deadline) {
    long allowed = deadline.allowed().toNanos();
    try (ProgressDisplay progress = terminal.progress()) {
      if (folder.resumed().isPresent()) {
        progress.resuming();
      }
      RunControl control =
          new RunControl(
              threads.count(),
              chainId == null ? null : chainId - 1,
              checkpointInterval,
              progress,
              () -> StopSignal.received() || System.nanoTime() - startedAt >= allowed);
      return folder.run(data, record, control);
    }
  }
}
