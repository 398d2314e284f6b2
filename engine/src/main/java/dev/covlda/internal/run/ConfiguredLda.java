package dev.covlda.internal.run;

import dev.covlda.CovariateLda;
import dev.covlda.Progress;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The one implementation of {@link CovariateLda}. */
public record ConfiguredLda(
    Settings settings, int threads, Consumer<Progress> listener, BooleanSupplier cancelled)
    implements CovariateLda {
  public ConfiguredLda {
    Settings.requireRange("threads", threads, 1, 4096);
  }
}
