package dev.covlda.cli.internal;

import dev.covlda.cli.internal.terminal.Durations;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.fit.FitCost;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;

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
        "Time:        roughly " + Durations.describe(seconds) + " with --threads " + threads);
  }

  /** Refuses a fit that would run out of heap, with the -Xmx that it needs. */
  void requireMemory() {
    long needed = megabytes();
    if (needed > heapMegabytes()) {
      // The collector holds back a part of -Xmx.
      throw new InputException(
          ("this fit needs about " + needed + " MB, and Java may use " + heapMegabytes() + " MB.")
              + (" Set JAVA_OPTS=-Xmx" + (needed + needed / 8) + "m, or fit fewer clusters."));
    }
  }
}
