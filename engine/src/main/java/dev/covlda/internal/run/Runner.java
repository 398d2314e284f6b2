package dev.covlda.internal.run;

import dev.covlda.Progress;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/** Drives runs: their threads, checkpoints, progress and interruption. */
public final class Runner {
  /** A checkpoint waits until it would cost at most one part in this many of the time. */
  private static final long CHECKPOINT_RATIO = 100;

  /** One of several independent pieces of work. */
  public interface Job<T> {
    T run(int index, WorkerPool pool);
  }

  private final RunStore store;
  private final RunControl control;
  private final int mostAtOnce;
  private final Thread caller = Thread.currentThread();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final Map<String, Long> doneBySlot = new HashMap<>();
  private long done;
  private long planned;

  /** {@code mostAtOnce} is how many chains fit in memory; spare threads work inside chains. */
  public Runner(RunStore store, RunControl control, int mostAtOnce) {
    this.store = store;
    this.control = control;
    this.mostAtOnce = mostAtOnce;
  }

  public RunStore store() {
    return store;
  }

  /** Adds to the iterations that progress is measured against. */
  public synchronized void plan(long iterations) {
    planned += iterations;
  }

  /** Returns whether this has driven a slot. */
  public synchronized boolean began(String slot) {
    return doneBySlot.containsKey(slot);
  }

  /** Counts a slot that is a copy of another only for the iterations that it adds. */
  public synchronized void alias(String copy, String original) {
    doneBySlot.put(copy, doneBySlot.getOrDefault(original, 0L));
  }

  /**
   * Runs jobs side by side and returns their results in order. The first failure stops them all.
   */
  public <T> List<T> inParallel(int count, Job<T> job) {
    int lanes = Math.min(count, Math.min(mostAtOnce, control.threads()));
    AtomicInteger next = new AtomicInteger();
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    List<Thread> threads = new ArrayList<>();
    for (int lane = lanes - 1; lane >= 0; lane--) {
      int workers = (control.threads() + lane) / lanes;
      Runnable work =
          () -> {
            try (WorkerPool pool = new WorkerPool(workers)) {
              for (int index; failure.get() == null && (index = next.getAndIncrement()) < count; ) {
                results.set(index, job.run(index, pool));
              }
            } catch (RuntimeException | Error e) {
              // A real failure outranks the cancellations that it causes.
              failure.updateAndGet(
                  old -> old == null || old instanceof CancellationException ? e : old);
            }
          };
      if (lane == 0) {
        work.run();
      } else {
        Thread thread = new Thread(work, "covlda-chain-" + lane);
        thread.start();
        threads.add(thread);
      }
    }
    threads.forEach(this::await);
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  private void await(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
        failure.compareAndSet(null, new CancellationException("the fit was interrupted"));
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Resumes or begins a run, takes it to at least {@code length} iterations, and saves it.
   *
   * @throws CancellationException after saving, when asked to stop
   */
  public void drive(String slot, Run run, long length) {
    List<Section> sections = run.sections();
    long saved =
        Checkpoints.load(store, slot, sections).map(Checkpoints.Head::iterations).orElse(-1L);
    long iteration = Math.max(0, saved);
    if (saved < 0) {
      run.begin();
    }
    long interval = control.checkpointInterval().toNanos();
    long due = System.nanoTime() + interval;
    report(slot, run.phase(iteration), Math.min(iteration, length));
    while (iteration < length && !stopping()) {
      run.step(iteration);
      report(slot, run.phase(iteration), ++iteration);
      long now = System.nanoTime();
      if (now - due >= 0) {
        Checkpoints.save(store, slot, iteration, sections);
        saved = iteration;
        long cost = System.nanoTime() - now;
        due = now + (interval == 0 ? 0 : Math.max(interval, CHECKPOINT_RATIO * cost));
      }
    }
    if (saved != iteration) {
      Checkpoints.save(store, slot, iteration, sections);
    }
    if (iteration < length) {
      throw new CancellationException("the fit was stopped");
    }
  }

  private boolean stopping() {
    return failure.get() != null
        || caller.isInterrupted()
        || control.stopRequested().getAsBoolean();
  }

  private synchronized void report(String slot, String phase, long iterations) {
    Long before = doneBySlot.put(slot, iterations);
    done += iterations - (before == null ? 0 : before);
    control.listener().accept(new Progress(phase, done, Math.max(done, planned)));
  }
}
