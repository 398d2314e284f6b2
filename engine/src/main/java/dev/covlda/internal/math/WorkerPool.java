package dev.covlda.internal.math;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads inside one chain; the caller is worker 0. An iteration has a dozen parallel steps,
 * some only microseconds long, so idle workers spin for a while where an executor would sleep.
 */
public final class WorkerPool implements AutoCloseable {
  private static final int SPINS = 2_000;
  private static final int YIELDS = 2_000;

  /** One piece of a step. Its result must not depend on which worker runs it. */
  public interface Task {
    void run(int index, int worker);
  }

  private final Thread[] helpers;
  private final AtomicInteger sleepers = new AtomicInteger();
  private volatile @Nullable Step current;
  private volatile boolean closed;

  public WorkerPool(int workers) {
    helpers = new Thread[workers - 1];
    for (int helper = 0; helper < helpers.length; helper++) {
      int worker = helper + 1;
      helpers[helper] = new Thread(() -> serve(worker), "covlda-worker-" + worker);
      helpers[helper].setDaemon(true);
      helpers[helper].start();
    }
  }

  public int workers() {
    return helpers.length + 1;
  }

  /** Runs every index below {@code count}, waits for all, and rethrows any failure. */
  public void run(int count, Task task) {
    if (helpers.length == 0 || count == 1) {
      for (int index = 0; index < count; index++) {
        task.run(index, 0);
      }
      return;
    }
    Step step = new Step(count, task, workers());
    current = step;
    if (sleepers.get() > 0) {
      wakeAll();
    }
    step.work(0);
    for (int waits = 0; step.unfinished.get() > 0; waits++) {
      pause(waits);
    }
    if (step.failure instanceof Error error) {
      throw error;
    }
    if (step.failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void serve(int worker) {
    Step last = null;
    int waits = 0;
    while (!closed) {
      Step step = current;
      if (step != null && step != last) {
        step.work(worker);
        last = step;
        waits = 0;
      } else if (waits < SPINS + YIELDS) {
        pause(waits++);
      } else {
        sleepers.incrementAndGet();
        if (current == last && !closed) {
          LockSupport.park(this);
        }
        sleepers.decrementAndGet();
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck")
  private static void pause(int waits) {
    if (waits >= 0 && waits < SPINS) {
      Thread.onSpinWait();
    } else {
      // With more threads than processors, the one being waited for may need this processor.
      Thread.yield();
    }
  }

  private void wakeAll() {
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }

  @Override
  public void close() {
    closed = true;
    wakeAll();
  }

  /** Each worker starts on its own range, which is then still in its cache, and steals after. */
  private static final class Step {
    /** Keeps the workers' counters on separate cache lines. */
    private static final int SPACING = 16;

    private final int count;
    private final Task task;
    private final int ranges;
    private final AtomicIntegerArray taken;
    private final AtomicInteger unfinished;
    private volatile @Nullable Throwable failure;

    Step(int count, Task task, int ranges) {
      this.count = count;
      this.task = task;
      this.ranges = ranges;
      taken = new AtomicIntegerArray((ranges + 1) * SPACING);
      unfinished = new AtomicInteger(count);
    }

    void work(int worker) {
      int done = 0;
      for (int turn = 0; turn < ranges; turn++) {
        int range = (worker + turn) % ranges;
        int first = (int) ((long) count * range / ranges);
        int end = (int) ((long) count * (range + 1) / ranges);
        int counter = (range + 1) * SPACING;
        for (int index; (index = first + taken.getAndIncrement(counter)) < end; done++) {
          try {
            task.run(index, worker);
          } catch (RuntimeException | Error e) {
            failure = e;
          }
        }
      }
      unfinished.addAndGet(-done);
    }
  }
}
