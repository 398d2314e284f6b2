package dev.covlda.io.internal.publish;

import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pools chains that ran as separate jobs. */
public final class Merge {
  private record Part(Path folder, RunRecord record, int clusters, String arithmetic) {}

  private final Map<Integer, Part> byChain = new TreeMap<>();
  private final List<String> cautions = new ArrayList<>();
  private final Part first;
  private final Dataset data;

  /**
   * Checks that the folders are finished chains of one run.
   *
   * @throws InputException naming the folder that is not, and why
   */
  public Merge(List<Path> folders) {
    try (StoredFit fit = FitFile.open(folders.get(0))) {
      first = add(folders.get(0), fit, null);
      RunRecord record = fit.record();
      data =
          new Dataset(
              fit.result().counts(),
              fit.result().design(),
              fit.covariates(),
              fit.coding(),
              record.notes(),
              record.checksums());
    }
    for (Path folder : folders.subList(1, folders.size())) {
      try (StoredFit fit = FitFile.open(folder)) {
        add(folder, fit, first);
      }
    }
    String missing =
        IntStream.rangeClosed(1, first.record.settings().get(Settings.CHAINS))
            .filter(chain -> !byChain.containsKey(chain))
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(", "));
    if (!missing.isEmpty()) {
      cautions.add("The merge lacks chain " + missing + ", so it is not the whole of the run.");
    }
    if (byChain.values().stream().map(Part::arithmetic).distinct().count() > 1) {
      cautions.add(
          "The chains ran on different vector hardware, so they may not share one start, and a"
              + " single run would give other draws.");
    }
  }

  private Part add(Path folder, StoredFit fit, @Nullable Part reference) {
    RunRecord record = fit.record();
    Integer chain = record.chainId();
    if (chain == null) {
      throw new InputException(folder + " was not fitted with --chain-id, so it is not a part.");
    }
    CheckpointFolder checkpoints = new CheckpointFolder(folder);
    if (!checkpoints.started()) {
      throw new InputException(checkpoints.path() + " is missing. A merge reads the draws there.");
    }
    if (checkpoints.unfinished()) {
      throw new InputException(folder + " is unfinished. Run its fit command with --resume first.");
    }
    Part part =
        new Part(folder, record, fit.result().clusters(), fit.result().facts().arithmetic());
    if (reference != null) {
      requireSameRun(reference, part);
    }
    Part twin = byChain.put(chain, part);
    if (twin != null) {
      throw new InputException(
          twin.folder + " and " + folder + " both hold chain " + chain + ". Give each chain once.");
    }
    return part;
  }

  private static void requireSameRun(Part reference, Part part) {
    List<String> changes = new ArrayList<>(part.record.changesSince(reference.record));
    int draws = part.record.settings().get(Settings.DRAWS);
    int expected = reference.record.settings().get(Settings.DRAWS);
    if (draws != expected) {
      changes.add("--draws is " + draws + ", not " + expected);
    }
    if (changes.isEmpty() && part.clusters != reference.clusters) {
      changes.add("it has " + part.clusters + " clusters, not " + reference.clusters);
    }
    if (!changes.isEmpty()) {
      throw new InputException(
          part.folder
              + " does not belong with "
              + reference.folder
              + ": "
              + String.join("; ", changes)
              + ".");
    }
  }

  /** Returns warnings about the parts, which the merged fit also keeps among its notes. */
  public List<String> cautions() {
    return cautions;
  }

  /**
   * Matches clusters and pools the chains.
   *
   * @param level gives the level of the intervals from that of the parts
   */
  public StoredFit pool(List<String> command, DoubleUnaryOperator level) {
    Map<String, Path> folders = new TreeMap<>();
    byChain.forEach((chain, part) -> folders.put(RunStore.chainSlot(chain - 1), checkpoints(part)));
    RunRecord record =
        first.record.merged(command, level.applyAsDouble(first.record.level()), cautions);
    StoredFit fit =
        CheckpointFolder.pool(
                data, record, slot -> folders.getOrDefault(slot, checkpoints(first)), true)
            .orElseThrow(() -> incomplete(List.of()));
    if (fit.result().draws().chains() < byChain.size() || fit.result().facts().partial()) {
      fit.close();
      throw incomplete(fit.fileWarnings());
    }
    return fit;
  }

  private static InputException incomplete(List<String> damage) {
    return new InputException(
        "a part's checkpoints lack draws. Mend it by running its fit command with --resume."
            + damage.stream().map(line -> "\n" + line).collect(Collectors.joining()));
  }

  private static Path checkpoints(Part part) {
    return new CheckpointFolder(part.folder).path();
  }
}
