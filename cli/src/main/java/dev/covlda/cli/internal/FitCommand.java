package dev.covlda.cli.internal;

import dev.covlda.CovariateLda;
import dev.covlda.Progress;
import dev.covlda.Warning;
import dev.covlda.cli.internal.options.Flags;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.ReportChoice;
import dev.covlda.cli.internal.options.SettingsFile;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.NextStep;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.Data;
import dev.covlda.io.FittedModel;
import dev.covlda.io.Fitter;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.StoredFit;
import dev.covlda.io.internal.task.FitJob;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
      names = "--plan-only",
      description =
          "Choose the number of clusters and run the starts, once for all --chain-id jobs, and then stop.")
  private boolean planOnly;

  @Option(
      names = "--plan",
      paramLabel = "DIR",
      description = "With --chain-id, go on from what --plan-only left in this folder.")
  private @Nullable Path plan;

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

  /** The display, once sampling has begun. */
  private Consumer<Progress> progress = step -> {};

  @Override
  public void run() {
    StopSignal.expect();
    List<String> typed = List.copyOf(command.commandLine().getParseResult().originalArgs());
    SettingsFile file = settingsPath == null ? null : new SettingsFile(settingsPath);
    if (file != null) {
      file.applyTo(command);
    }
    Path countsPath = required(counts, "COUNTS, the file of counts");
    Path folder = dryRun && out == null ? Path.of("") : required(out, "--out=DIR");
    Deadline deadline = Deadline.of(timeLimit, Instant.now());
    // Bad flags are refused before the data are read, which may take long.
    Fitter fitter = fitter(deadline);
    FitJob job = Inside.of(fitter);
    job.command = typed;
    job.level = level.value();
    job.notices.showWith(terminal::warn, terminal::note);
    Optional.ofNullable(deadline.notice()).ifPresent(terminal::note);

    Data data = input.read(countsPath, SettingsFile.record(command, INPUT));
    data.notes().forEach(terminal::note);
    Dataset read = Inside.of(data).data();
    Consumer<String> warn = text -> job.notices.warn(Warning.Kind.OTHER, text);
    if (file != null) {
      file.warnings(read.checksums()).forEach(warn);
    }
    job.review(read);
    Settings settings = job.lda.settings();
    FitBudget budget = new FitBudget(read, settings, threads.count());
    if (dryRun) {
      read.describe().forEach(terminal::result);
      budget.print(terminal);
    }
    budget.requireMemory(warn);
    int mostClusters = settings.get(Settings.CLUSTERS).orElse(settings.get(Settings.MAX_CHOSEN));
    ReportSettings page = report.read(folder, read.covariates(), mostClusters);
    job.coordinates = report.coordinates(read.covariates());
    if (dryRun) {
      return;
    }

    job.sampling = this::sample;
    if (planOnly) {
      job.plan(Inside.of(data), folder, resume);
      terminal.note("The plan is ready. Give each --chain-id job --plan " + folder);
      return;
    }
    try (FittedModel fit = resume ? fitter.resume(data, folder) : fitter.fit(data, folder)) {
      ReportChoice.apply(page, fit);
      keepingCheckpoint(
          () -> {
            fit.save(folder);
            return fit;
          });
      StoredFit stored = Inside.of(fit).stored;
      new SummaryView(terminal, stored, job.level).printInBrief();
      terminal.note("Results are in " + folder);
      // A pipe cannot be read again.
      if (chainId == null && Files.exists(countsPath) && !countsPath.startsWith("/dev")) {
        NextStep.after(stored.summary(job.level).warnings(), folder).ifPresent(terminal::suggest);
      }
    }
  }

  private Path required(@Nullable Path path, String what) {
    if (path == null) {
      throw new ParameterException(command.commandLine(), "Missing " + what + ".");
    }
    return path;
  }

  private Fitter fitter(Deadline deadline) {
    if (!clusters.matches("(?i)auto|-?[0-9]{1,9}")) {
      throw new InputException(
          "--clusters must be a whole number or auto, not '"
              + clusters
              + "'. To compare a range, use covlda select.");
    }
    long allowed = deadline.allowed().toNanos();
    CovariateLda lda =
        model.lda(
            clusters,
            threads.count(),
            step -> progress.accept(step),
            () -> StopSignal.received() || System.nanoTime() - startedAt >= allowed);
    Fitter fitter = new Fitter(lda).overwrite(overwrite).checkpointEvery(checkpointInterval);
    Flags.give(() -> shareOut(fitter));
    return fitter;
  }

  /** Gives the fitter its part of a fit that runs as several jobs. */
  private void shareOut(Fitter fitter) {
    if (plan != null) {
      if (chainId == null) {
        throw new IllegalArgumentException(
            "plan needs --chain-id. To make a plan, give --plan-only and --out.");
      }
      fitter.chainId(chainId, plan);
    } else if (chainId != null) {
      fitter.chainId(chainId);
    }
    if (planOnly) {
      Inside.of(fitter).requirePlanner();
    }
  }

  private <T> T sample(boolean resumed, Supplier<T> work) {
    try (ProgressDisplay display = terminal.progress()) {
      if (resumed) {
        terminal.note("Resuming the fit in " + out);
        display.resuming();
      }
      progress = display;
      return keepingCheckpoint(() -> StopSignal.patiently(work));
    }
  }

  /** Runs work that a checkpoint outlasts, and says so if it stops. */
  private static <T> T keepingCheckpoint(Supplier<T> work) {
    try {
      return work.get();
    } catch (CancellationException e) {
      throw StopSignal.stopped();
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException(
          e.getMessage()
              + ". The last checkpoint is kept: mend this, then run the same command with --resume.",
          new IOException(e));
    }
  }
}
