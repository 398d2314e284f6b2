package dev.covlda.io.internal.publish;

import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.checkpoint.FileRunStore;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The locked folder of a fit in progress: begin, run, then publish. */
public final class RunFolder implements AutoCloseable {
  private final OutputFolder folder;
  private final FolderLease lease;
  private final CheckpointFolder checkpoints;
  private final FileRunStore store;
  private final @Nullable RunRecord resumed;

  private RunFolder(
      OutputFolder folder,
      FolderLease lease,
      boolean resume,
      boolean overwrite,
      Consumer<String> warnings) {
    this.folder = folder;
    this.lease = lease;
    checkpoints = new CheckpointFolder(folder.path());
    store = FileRunStore.writing(checkpoints.path(), warnings);
    resumed = resume && checkpoints.started() ? checkpoints.record() : null;
    if (resumed == null && !overwrite) {
      requireNoFit();
    }
  }

  /**
   * Locks a folder, and changes nothing that it holds.
   *
   * @param resume whether to continue the run in its checkpoints, which outranks overwriting it
   * @param inputs the files being read, none of which may be replaced
   * @param warnings told of damaged checkpoints, by any thread
   */
  public static RunFolder claim(
      Path path,
      boolean resume,
      boolean overwrite,
      Collection<Path> inputs,
      Consumer<String> warnings) {
    OutputFolder.protect(path, ResultFiles.NAMES, inputs);
    OutputFolder folder = OutputFolder.lock(path);
    FolderLease lease = null;
    try {
      lease = FolderLease.take(path, warnings);
      return new RunFolder(folder, lease, resume, overwrite, warnings);
    } catch (RuntimeException e) {
      try (folder) {
        if (lease != null) {
          lease.close();
        }
      }
      throw e;
    }
  }

  private void requireNoFit() {
    if (checkpoints.started()) {
      throw new InputException(
          folder.path()
              + " already holds a fit. Add --resume to continue it or --overwrite to replace it,"
              + " or choose another --out.");
    }
    List<String> results = folder.existing(ResultFiles.NAMES);
    if (!results.isEmpty()) {
      throw new InputException(
          folder.resolve(results.get(0))
              + " exists, with no checkpoints to resume from. Use --overwrite to replace it, or"
              + " choose another --out.");
    }
  }

  /** Returns whether a path leads to this folder. */
  public boolean isAt(Path path) {
    try {
      return Files.exists(path) && Files.isSameFile(path, folder.path());
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  /** Returns the record of the run that is being continued. */
  public Optional<RunRecord> resumed() {
    return Optional.ofNullable(resumed);
  }

  /**
   * Returns the data of the run that is being continued, if the release that began it read the same
   * files differently. Its checkpoints fit those data alone.
   */
  public Optional<Dataset> earlierReading(RunRecord record) {
    return resumed().filter(record::readsOtherwiseThan).map(earlier -> checkpoints.data());
  }

  /**
   * Records the run, removing an earlier one unless this continues it.
   *
   * @throws InputException naming what has changed since the run that it would continue
   */
  public void begin(Dataset data, RunRecord record) {
    lease.require();
    if (resumed == null) {
      folder.remove(ResultFiles.NAMES);
      CheckpointFolder.clear(folder);
    } else {
      List<String> changes = new ArrayList<>(record.changesSince(resumed));
      if (!Objects.equals(record.chainId(), resumed.chainId())) {
        changes.add("--chain-id is " + chainId(record) + ", not " + chainId(resumed));
      }
      int draws = resumed.settings().get(Settings.DRAWS);
      if (record.settings().get(Settings.DRAWS) < draws) {
        changes.add(
            "--draws is " + record.settings().get(Settings.DRAWS) + ", not " + draws + " or more");
      }
      if (!changes.isEmpty()) {
        throw new InputException(
            "cannot resume "
                + folder.path()
                + ": "
                + String.join("; ", changes)
                + ". Restore the earlier command and data, or start again with --overwrite in place"
                + " of --resume.");
      }
    }
    checkpoints.begin(data, record);
  }

  /**
   * As {@link #begin(Dataset, RunRecord)}, for one chain whose plan is in another folder. A chain
   * that has begun holds a copy, and does not look there again.
   *
   * @throws InputException before anything is changed, if that folder holds no plan of this run
   */
  public void begin(Dataset data, RunRecord record, Path planFolder) {
    if (isAt(planFolder)) {
      throw new InputException(
          "--plan and --out both name " + planFolder + ". Give each chain an --out of its own.");
    }
    if (resumed != null && checkpoints.holdsChain(Objects.requireNonNull(record.chainId()) - 1)) {
      begin(data, record);
      return;
    }
    SharedPlan plan = new SharedPlan(planFolder, record);
    begin(data, record);
    CheckpointFolder.clearSlots(folder);
    plan.copyTo(checkpoints);
  }

  private static Object chainId(RunRecord record) {
    return Objects.<Object>requireNonNullElse(record.chainId(), "left out");
  }

  /** Returns the store, for a caller that runs the chains itself. */
  public RunStore store() {
    return new LeasedStore(store, lease);
  }

  /** Runs or resumes all that comes before the chains. */
  public void plan(Dataset data, RunRecord record, RunControl control) {
    Fit.plan(data.counts(), data.design(), record.settings(), store(), control);
  }

  /** Runs or resumes the fit. Its draws can be read until this folder is closed. */
  public StoredFit run(Dataset data, RunRecord record, RunControl control) {
    Fit.run(data.counts(), data.design(), record.settings(), store(), control);
    FitResult result =
        CheckpointFolder.result(data, record, store, record.chainId() != null).orElseThrow();
    return new StoredFit(result, data.covariates(), data.coding(), record);
  }

  /** Writes the results, in place of any that a shorter run left. */
  public void publish(StoredFit fit, List<Concern> warnings, @Nullable ReportSettings report) {
    lease.require();
    ResultFiles.write(folder, fit, warnings, report);
    CheckpointFolder.finish(folder);
  }

  @Override
  public void close() {
    try (folder;
        lease) {
      store.close();
    }
  }
}
