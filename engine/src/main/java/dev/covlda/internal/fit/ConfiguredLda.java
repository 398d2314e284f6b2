package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.Design;
import dev.covlda.Posterior;
import dev.covlda.Progress;
import dev.covlda.StickBreakingFit;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The one implementation of {@link CovariateLda}.
 *
 * @param seedGiven false if the seed was drawn, so that a resumed fit may keep its own
 */
public record ConfiguredLda(
    Settings settings,
    boolean seedGiven,
    int threads,
    Consumer<Progress> listener,
    BooleanSupplier cancelled)
    implements CovariateLda {
  public ConfiguredLda {
    checkThreads(threads);
  }

  public static int checkThreads(int threads) {
    if (threads < 1 || threads > 4096) {
      throw new IllegalArgumentException("threads must be from 1 to 4096, not " + threads);
    }
    return threads;
  }

  public static Settings settingsOf(CovariateLda lda) {
    return ((ConfiguredLda) lda).settings();
  }

  @Override
  public Posterior fit(Counts counts, Design design) {
    return new ResultPosterior(Fit.inMemory(counts, design, settings, control()));
  }

  @Override
  public StickBreakingFit fitStickBreaking(Counts counts) {
    return Fit.stickBreaking(counts, settings, control());
  }

  /** Returns the control of a fit on the heap. */
  public RunControl control() {
    return RunControl.inMemory(threads, listener, cancelled);
  }
}
