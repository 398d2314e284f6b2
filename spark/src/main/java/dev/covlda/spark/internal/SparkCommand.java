package dev.covlda.spark.internal;

import dev.covlda.cli.internal.Deadline;
import dev.covlda.cli.internal.Failures;
import dev.covlda.cli.internal.StopSignal;
import dev.covlda.cli.internal.options.Converters;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReportOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.StoredFit;
import dev.covlda.spark.internal.input.Source;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The fit command, for spark-submit. */
@Command(
    name = "covlda-spark",
    description =
        "Fits the model to a long table of counts, with each chain spread over a cluster.",
    customSynopsis = "spark-submit covlda-spark.jar COUNTS --clusters=K --out=DIR [OPTIONS]",
    sortOptions = false)
public final class SparkCommand {
  /** For a run of very many short jobs. The user's own settings come first. */
  private static final Map<String, String> SPARK_DEFAULTS =
      Map.of(
          "spark.app.name", "covlda",
          "spark.log.level", "WARN",
          "spark.executor.syncLogLevel.enabled", "true",
          "spark.ui.showConsoleProgress", "false",
          "spark.ui.retainedJobs", "100",
          "spark.ui.retainedStages", "100",
          // Each job is itself broadcast, and Spark frees such things only after a collection.
          "spark.cleaner.periodicGC.interval", "1min",
          "spark.broadcast.blockSize", "512k");

  private final long startedAt = System.nanoTime();
  private final Instant start = Instant.now();

  @Parameters(
      paramLabel = "COUNTS",
      description = "A row for each cell: a Parquet or CSV file, or a folder of them.")
  private String counts;

  @Mixin private OutputOptions output;

  @Option(names = "--clusters", paramLabel = "K", description = "The number of clusters.")
  private String clusters = "auto";

  @Option(
      names = "--shared",
      paramLabel = "URI",
      description =
          "A folder that all machines share, for the units' state and tables. Default: --out.")
  private @Nullable String shared;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "The parts of the table, on which the draws depend. Default: about one for 2 million rows.")
  private @Nullable Integer partitions;

  @Option(
      names = "--sample-units",
      paramLabel = "N",
      description = "The most units in fit.h5 and the report. Default: 10000.")
  private int sampleUnits = Request.SAMPLE_UNITS;

  @Mixin private TableOptions tables;
  @Mixin private ModelOptions model;
  @Mixin private LevelOptions level;
  @Mixin private ThreadOptions threads;

  @Option(
      names = "--resume",
      description =
          "Continue the fit in the folder, or start it if there is none. More --draws extend a finished fit.")
  private boolean resume;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      converter = Deadline.Converter.class,
      description = "Checkpoint and exit with status 3 after this long.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "TIME",
      description =
          "The time between checkpoints, stretched where they would cost over 1%% of it. Default: 1m.")
  private Duration checkpointInterval = Request.CHECKPOINT_INTERVAL;

  @Mixin private ReportOptions report;

  @Option(names = "--no-report", description = "Do not write report.html.")
  private boolean noReport;

  @Mixin private Terminal terminal;

  @Option(names = "--debug", description = "Show the stack trace of a failure.")
  private boolean debug;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  /** Runs the command, in the active session if there is one, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    SparkCommand command = new SparkCommand();
    CommandLine line = new CommandLine(command).setOut(out).setErr(err);
    Converters.register(line);
    line.setExpandAtFiles(false).setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(26);
    try {
      line.parseArgs(arguments);
      if (command.help) {
        line.usage(out);
      } else {
        command.run(List.of(arguments));
      }
      return 0;
    } catch (Exception | OutOfMemoryError e) {
      return StopSignal.exiting()
          ? Failures.STOPPED
          : Failures.report(InputErrors.cause(e), line, command.debug);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private void run(List<String> typed) {
    SparkRun.supported(settings());
    threads.count();
    boolean own = SparkSession.getActiveSession().isEmpty();
    try (SparkRun run =
        new SparkRun(output.path(), request(typed), terminal::note, terminal::warn)) {
      run.resumed().ifPresent(earlier -> model.offerSeed(earlier.settings().get(Settings.SEED)));
      SparkSession session = own ? start() : SparkSession.active();
      try {
        fit(run, session);
      } finally {
        if (own) {
          session.stop();
        }
      }
    }
    terminal.note("Results are in " + output.path());
  }

  private static SparkSession start() {
    SparkConf conf = new SparkConf();
    SPARK_DEFAULTS.forEach(conf::setIfMissing);
    SparkSession session = SparkSession.builder().config(conf).getOrCreate();
    // The HDF5 library warns at every file that it writes.
    Configurator.setLevel("io.jhdf", Level.ERROR);
    return session;
  }

  private Settings settings() {
    if (!clusters.matches("(?i)auto|-?[0-9]{1,9}")) {
      throw new InputException("--clusters must be a whole number, not '" + clusters + "'.");
    }
    return model.settings(clusters);
  }

  private Request request(List<String> typed) {
    Request request = new Request();
    tables.applyTo(request.input);
    request.partitions = partitions;
    request.shared = shared;
    request.sampleUnits = sampleUnits;
    request.level = level.value();
    request.command = typed;
    request.files.put("counts", counts);
    if (tables.covariates != null) {
      request.files.put("covariates", tables.covariates);
    }
    request.resume = resume;
    request.overwrite = output.overwrite();
    return request;
  }

  private void fit(SparkRun run, SparkSession session) {
    Settings settings = settings();
    Dataset sample =
        run.read(
            open(session, counts),
            tables.covariates == null ? null : open(session, tables.covariates),
            settings);
    ReportSettings page =
        noReport
            ? null
            : report.read(
                output.path(), sample.covariates(), settings.get(Settings.CLUSTERS).orElseThrow());
    StoredFit fit = sample(run);
    run.publish(fit, page);
    new SummaryView(terminal, fit, level.value()).printInBrief();
  }

  private static Source open(SparkSession session, String location) {
    return InputErrors.translated(() -> Source.open(session, location));
  }

  private StoredFit sample(SparkRun run) {
    Deadline deadline = Deadline.of(timeLimit, start);
    Optional.ofNullable(deadline.notice()).ifPresent(terminal::note);
    long allowed = deadline.allowed().toNanos();
    try (ProgressDisplay progress = terminal.progress()) {
      if (run.resumed().isPresent()) {
        terminal.note("Resuming the fit in " + output.path());
        progress.resuming();
      }
      RunControl control =
          new RunControl(
              threads.count(),
              null,
              checkpointInterval,
              progress,
              () -> StopSignal.received() || System.nanoTime() - startedAt >= allowed);
      return StopSignal.patiently(() -> run.sample(control));
    } catch (CancellationException e) {
      throw StopSignal.stopped();
    }
  }
}
