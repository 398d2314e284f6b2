package dev.covlda.cli.internal.options;

import dev.covlda.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for --level. */
public final class LevelOptions {
  @Option(
      names = "--level",
      paramLabel = "P",
      description =
          "The probability of credible intervals. Default: a stored fit's own, else 0.95.")
  private @Nullable Double level;

  public double value() {
    return orElse(0.95);
  }

  /** Returns the level given, or that of a stored fit. */
  public double orElse(double stored) {
    if (level != null && !(level > 0 && level < 1)) {
      throw new InputException("--level must lie between 0 and 1, such as 0.95, not " + level);
    }
    return level == null ? stored : level;
  }
}
