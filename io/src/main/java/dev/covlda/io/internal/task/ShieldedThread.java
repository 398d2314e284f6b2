package dev.covlda.io.internal.task;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Runs work on a thread that nobody interrupts. Java closes any file channel that an interrupted
 * thread uses, so such a thread could never write its last checkpoint.
 */
final class ShieldedThread {
  private ShieldedThread() {}

  /**
   * Waits for the work, which is given a way to ask whether the caller was interrupted. The caller
   * then stays marked as interrupted.
   */
  static <T> T run(Function<BooleanSupplier, T> work) {
    Thread caller = Thread.currentThread();
    AtomicBoolean interrupted = new AtomicBoolean();
    FutureTask<T> task =
        new FutureTask<>(() -> work.apply(() -> caller.isInterrupted() || interrupted.get()));
    new Thread(task, "covlda-fit").start();
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted.set(true);
        }
      }
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    } finally {
      if (interrupted.get()) {
        caller.interrupt();
      }
    }
  }
}
