package dev.covlda.io.internal.store;

import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.checkpoint.FileRunStore;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.output.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The subfolder that lets a fit be resumed, extended, merged, or read while it runs. */
public final class CheckpointFolder {
  static final String NAME = "checkpoints";
  public static final String DATA = NAME + "/data.h5";

  /** A second copy of the record, so that no one damaged file can cost the run. */
  static final String RECORD = NAME + "/record.json";

  /** Present while the checkpoints are ahead of the results. */
  private static final String UNFINISHED = NAME + "/unfinished";

  private final Path fit;

  public CheckpointFolder(Path fit) {
    this.fit = fit;
  }

  public Path path() {
    return fit.resolve(NAME);
  }

  public boolean started() {
    return Files.exists(fit.resolve(DATA)) || Files.exists(fit.resolve(RECORD));
  }

  public boolean unfinished() {
    return Files.exists(fit.resolve(UNFINISHED));
  }

  /** Returns whether all that comes before the chains is done. */
  public boolean planned() {
    return Files.exists(path().resolve("plan.checkpoint"));
  }

  /** Returns whether a chain, numbered from 0, has saved anything. */
  public boolean holdsChain(int chain) {
    return Stream.of(".checkpoint", ".previous")
        .anyMatch(ending -> Files.exists(path().resolve(RunStore.chainSlot(chain) + ending)));
  }

  /** Returns whether a checkpoint or a spool is a chain's own. */
  public static boolean ofChain(Path file) {
    return file.getFileName().toString().matches("chain-[0-9]+\\..*");
  }

  /** Returns the record of a folder that has {@link #started}. */
  public RunRecord record() {
    try (Hdf5Reader file = new Hdf5Reader(fit.resolve(DATA))) {
      return FitFile.readRecord(file, fit.resolve(DATA));
    } catch (InputException damaged) {
      try {
        return RunRecord.fromJson(Files.readString(fit.resolve(RECORD)));
      } catch (IOException | IllegalArgumentException e) {
        throw new InputException(
            "the record of the run in "
                + path()
                + " is damaged, and so is its copy. Start again"
                + " with --overwrite in place of --resume.",
            damaged);
      }
    }
  }

  /** Removes a run's files, and no others. The record goes last, as the rest mean nothing alone. */
  public static void clear(OutputFolder folder) {
    clearSlots(folder);
    folder.remove(List.of(UNFINISHED, RECORD, DATA));
  }

  /** Removes all that a run has sampled. */
  public static void clearSlots(OutputFolder folder) {
    folder.removeMatching(NAME, "{*.checkpoint,*.previous,.*.checkpoint.tmp}");
    folder.removeMatching(NAME, "{*.spool,.*.spool.tmp}");
  }

  public void begin(Dataset data, RunRecord record) {
    try {
      if (!Files.isDirectory(path())) {
        Files.createDirectory(path());
      }
    } catch (IOException e) {
      throw FileErrors.cannot("create", path(), e);
    }
    AtomicFile.writeText(fit.resolve(UNFINISHED), out -> {});
    FitFile.writeData(fit.resolve(DATA), data, record);
    AtomicFile.writeText(fit.resolve(RECORD), out -> out.write(record.toJson()));
  }

  public static void finish(OutputFolder folder) {
    folder.remove(List.of(UNFINISHED));
  }

  /** Returns the data as the run read them. */
  public Dataset data() {
    try (Hdf5Reader file = new Hdf5Reader(fit.resolve(DATA))) {
      return FitFile.readData(file, FitFile.readRecord(file, fit.resolve(DATA)));
    }
  }

  /** Returns the draws saved so far, if any. */
  Optional<StoredFit> open() {
    try (Hdf5Reader file = new Hdf5Reader(fit.resolve(DATA))) {
      RunRecord record = FitFile.readRecord(file, fit.resolve(DATA));
      return pool(FitFile.readData(file, record), record, slot -> path(), record.chainId() != null);
    }
  }

  /**
   * Pools the chains of one folder or several, without writing to any.
   *
   * @param someChains whether only some of the run's chains are meant to be there
   */
  public static Optional<StoredFit> pool(
      Dataset data, RunRecord record, Function<String, Path> folderOfSlot, boolean someChains) {
    List<String> warnings = new ArrayList<>();
    FileRunStore store = FileRunStore.reading(folderOfSlot, warnings::add);
    Optional<FitResult> pooled = Optional.empty();
    try {
      pooled = result(data, record, store, someChains);
      return pooled.map(
          result ->
              new StoredFit(
                  result, data.covariates(), data.coding(), record, warnings, store::close));
    } finally {
      if (pooled.isEmpty()) {
        store.close();
      }
    }
  }

  public static Optional<FitResult> result(
      Dataset data, RunRecord record, RunStore store, boolean someChains) {
    Optional<FitResult> result = Fit.result(data.counts(), data.design(), record.settings(), store);
    return someChains
        ? result.map(CheckpointFolder::judgedByLength)
        : result.or(() -> Fit.draft(data.counts(), data.design(), record.settings(), store));
  }

  /** The engine calls a result partial when a chain is absent, even one that runs elsewhere. */
  private static FitResult judgedByLength(FitResult fit) {
    RunFacts facts = fit.facts();
    boolean partial = fit.draws().length() < fit.settings().get(Settings.DRAWS);
    return fit.with(
        new RunFacts(
            facts.clusters(),
            facts.chains(),
            facts.stickBreaking(),
            facts.vectorized(),
            facts.arithmetic(),
            partial,
            facts.whole(),
            facts.effort()));
  }
}
