package dev.covlda.io.internal.analysis;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Computes numbered results on several threads, and hands them over in order. */
public final class InOrder {
  private InOrder() {}

  /**
   * Gives each result and its number to {@code sink} on the calling thread. Only a few results for
   * each thread are held at once. A failed task ends the run with a CompletionException.
   */
  public static <T> void run(int threads, int tasks, IntFunction<T> task, ObjIntConsumer<T> sink) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Queue<CompletableFuture<T>> pending = new ArrayDeque<>();
      for (int next = 0; next < tasks; next++) {
        while (pending.size() < 4 * threads && pending.size() < tasks - next) {
          int number = next + pending.size();
          pending.add(CompletableFuture.supplyAsync(() -> task.apply(number), pool));
        }
        sink.accept(pending.remove().join(), next);
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
