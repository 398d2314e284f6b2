package dev.covlda.cli.internal;

import dev.covlda.cli.internal.terminal.Durations;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.fit.FitCost;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import java.util.function.Consumer;

/** The memory and time that a fit will need. */
record FitBudget(Dataset data, Settings settings, int threads) {
  private long megabytes() {
    return (FitCost.bytes(data.counts(), data.design().terms().size(), settings, threads) >> 20)
        + 1;
  }

  private static long heapMegabytes() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }

  void print(Terminal terminal) {
    double seconds = FitCost.seconds(data.counts(), data.design(), settings, threads);
    terminal.result(
        "Memory:      about " + megabytes() + " MB, of a heap of " + heapMegabytes() + " MB");
    terminal.result(
        "Time:        roughly "
            + Durations.describe(seconds)
            + " with --threads "
            + threads
            + (settings.get(Settings.THIN).isEmpty()
                ? ", or longer if the chains mix slowly"
                : ""));
  }

  /** Refuses a fit that would run out of heap, with the -Xmx or the larger job that it needs. */
  void requireMemory(Consumer<String> warnings) {
    long needed = megabytes();
    // The collector holds back a part of -Xmx, and Java needs memory beside the heap.
    long heap = needed + needed / 8;
    long whole = heap + heap / 4;
    // The launcher sets this from the control groups and Slurm's variables.
    long limit = Long.getLong("covlda.memoryLimit", Long.MAX_VALUE);
    String need = "this fit needs about " + needed + " MB";
    String largerJob = "Give the job or container " + whole + " MB, or fit fewer clusters.";
    if (needed > heapMegabytes()) {
      throw new InputException(
          (need + ", and Java may use " + heapMegabytes() + " MB")
              + (whole > limit
                  ? " of the " + limit + " MB that this process is allowed. " + largerJob
                  : ". Set JAVA_OPTS=-Xmx" + heap + "m, or fit fewer clusters."));
    }
    if (needed > limit) {
      warnings.accept(
          ("This process is allowed " + limit + " MB, and may be killed: " + need + ". ")
              + largerJob);
    }
  }
}
