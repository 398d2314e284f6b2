package dev.covlda.io.internal.task;

import dev.covlda.Progress;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.diagnostics.Pooled;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.publish.Merge;
import dev.covlda.io.internal.publish.ResultFiles;
import dev.covlda.io.internal.publish.RunFolder;
import dev.covlda.io.internal.report.MapData;
import dev.covlda.io.internal.report.Report;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fit that is in use, with the choices that later work on it follows. */
public final class OpenFit implements AutoCloseable {
  public final StoredFit stored;

  /** What was found before or beside the draws. */
  public final Notices notices;

  public int threads = Runtime.getRuntime().availableProcessors();
  public long seed;
  public Consumer<Progress> listener = progress -> {};
  public ReportSettings report = ReportSettings.NONE;
  public boolean savesReport = true;

  /** The files that it came from, which no result may replace. */
  private final List<Path> sources;

  /** The folder of its checkpoints, if this process ran it there. */
  private final @Nullable RunFolder running;

  private boolean closed;

  OpenFit(StoredFit stored, Notices notices, List<Path> sources, @Nullable RunFolder running) {
    this.stored = stored;
    this.notices = notices;
    this.sources = sources;
    this.running = running;
    seed = stored.result().settings().get(Settings.SEED);
  }

  public static OpenFit open(Path path) {
    StoredFit stored = FitFile.open(path);
    Notices notices = new Notices();
    stored.fileWarnings().forEach(text -> notices.warn(Warning.Kind.FILES, text));
    Concern.ofMethod(stored.result().settings()).ifPresent(notices::warn);
    return new OpenFit(stored, notices, filesOf(path).toList(), null);
  }

  public static OpenFit merge(List<Path> parts) {
    if (parts.isEmpty()) {
      throw new IllegalArgumentException("a merge needs at least one folder");
    }
    Merge merge = new Merge(parts);
    StoredFit stored = merge.pool(List.of(), level -> level);
    Notices notices = new Notices();
    merge.cautions().forEach(text -> notices.warn(Warning.Kind.OTHER, text));
    Concern.ofMethod(stored.result().settings()).ifPresent(notices::warn);
    return new OpenFit(stored, notices, parts.stream().flatMap(OpenFit::filesOf).toList(), null);
  }

  private static Stream<Path> filesOf(Path fit) {
    return Files.isDirectory(fit)
        ? Stream.of(fit.resolve(FitFile.NAME), fit.resolve(CheckpointFolder.DATA))
        : Stream.of(fit);
  }

  /** Returns the result, whose draws may lie in files that must still be open. */
  public FitResult result() {
    requireOpen();
    return stored.result();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the fit is closed");
    }
  }

  public double level() {
    return stored.record().level();
  }

  public void level(double level) {
    rerecord(stored.record().command(), stored.record().inputs(), Pooled.checkLevel(level));
  }

  /** Sets the command that the results say wrote them. */
  public void command(List<String> typed) {
    rerecord(typed, stored.record().inputs(), level());
  }

  /** Takes positions from two covariates, for the maps and the checks. */
  public void locate(List<String> columns) {
    MapData.check(stored.covariates(), columns);
    stored.locate(columns);
    report = new ReportSettings(report.title(), report.names(), columns, report.heldOut());
    rerecord(
        stored.record().command(), withCoordinates(stored.record().inputs(), columns), level());
  }

  static Json withCoordinates(Json flags, List<String> columns) {
    Json all = new Json().putAll(flags);
    return columns.isEmpty() ? all : all.put(RunRecord.COORDINATES, String.join(",", columns));
  }

  private void rerecord(List<String> command, Json inputs, double level) {
    RunRecord old = stored.record();
    stored.replace(
        new RunRecord(
            command,
            inputs,
            old.settings(),
            level,
            old.chainId(),
            old.versions(),
            old.checksums(),
            old.fingerprints(),
            old.notes()));
  }

  /** Returns every warning, with those of the checks that look at the covariates. */
  public List<Concern> warnings() {
    requireOpen();
    return Stream.concat(notices.concerns().stream(), stored.summary(level()).warnings().stream())
        .toList();
  }

  public void save(Path folder, boolean overwrite) {
    if (result().facts().partial()) {
      throw new InputException("a partial fit cannot be saved. Resume it first.");
    }
    // A mended checkpoint is a fact about this process, and not about the results.
    List<Concern> lasting =
        notices.concerns().stream().filter(each -> each.kind() != Warning.Kind.FILES).toList();
    ReportSettings page = savesReport ? report : null;
    if (running != null && running.isAt(folder)) {
      running.publish(stored, lasting, page);
    } else {
      ResultFiles.save(folder, overwrite, sources, stored, lasting, page);
    }
  }

  public void writeReport(Path file) {
    requireOpen();
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".html")) {
      throw new IllegalArgumentException("a report's name must end in .html, unlike " + file);
    }
    Report.write(stored, level(), report, file);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (RunFolder folder = running) {
        stored.close();
      }
    }
  }
}
