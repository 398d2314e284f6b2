package dev.covlda.io.internal.task;

import dev.covlda.Progress;
import java.util.function.Consumer;

/** Shows the progress of many fits as that of one piece of work. */
record Series(Consumer<Progress> listener, long fits) {
  private static final long STEPS_PER_FIT = 1000;

  /** Returns the listener of the fit that so many come before. */
  Consumer<Progress> of(long before, String phase) {
    return step -> {
      long within = STEPS_PER_FIT * step.done() / Math.max(1, step.total());
      listener.accept(new Progress(phase, STEPS_PER_FIT * before + within, STEPS_PER_FIT * fits));
    };
  }
}
