package dev.covlda.internal.run;

import dev.covlda.Progress;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How one process carries out a run. None of it changes a draw.
 *
 * @param onlyChain the one chain to run, from 0, or null for all
 * @param checkpointInterval the time between a slot's checkpoints; stretched where saving would
 *     take over 1% of it, unless it is zero, which saves every iteration
 * @param stopRequested polled once an iteration
 */
public record RunControl(
    int threads,
    @Nullable Integer onlyChain,
    Duration checkpointInterval,
    Consumer<Progress> listener,
    BooleanSupplier stopRequested) {
  /**
   * Returns the control of a fit on the heap, which cannot resume and so wants no periodic saves.
   */
  public static RunControl inMemory(
      int threads, Consumer<Progress> listener, BooleanSupplier stopRequested) {
    return new RunControl(threads, null, Duration.ofDays(10_000), listener, stopRequested);
  }
}
