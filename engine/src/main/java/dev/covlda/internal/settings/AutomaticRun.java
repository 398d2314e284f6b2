package dev.covlda.internal.settings;

import static dev.covlda.internal.settings.Settings.STARTS;
import static dev.covlda.internal.settings.Settings.THIN;

import java.util.List;
import java.util.Optional;

/** When a fit chooses its own thinning and starts, and when they are numbers. */
public final class AutomaticRun {
  static final List<Setting<Optional<Integer>>> SETTINGS = List.of(THIN, STARTS);

  private AutomaticRun() {}

  static Optional<Integer> usualThin(Settings settings) {
    boolean lengthGiven = settings.gives(Settings.DRAWS) || settings.gives(Settings.UNTIL_ESS);
    return leftToTheData(settings) && !lengthGiven ? Optional.empty() : Optional.of(1);
  }

  static Optional<Integer> usualStarts(Settings settings) {
    return leftToTheData(settings) ? Optional.empty() : Optional.of(settings.twoStartsEach());
  }

  /** Who sets the warm-up has planned the run, and gets the run that was planned. */
  private static boolean leftToTheData(Settings settings) {
    return !settings.approach().staged()
        && !settings.gives(Settings.WARMUP)
        && settings.texts(Settings.INDEPENDENT_STARTS).stream()
            .noneMatch(text -> Boolean.parseBoolean(text.strip()));
  }

  /**
   * Returns settings for resuming a fit. Where either it or they leave the thinning or the starts
   * to the data, it keeps its own unless others were given.
   */
  public static Settings resuming(Settings asked, Settings earlier) {
    Settings kept = asked;
    for (Setting<Optional<Integer>> setting : SETTINGS) {
      if (!asked.gives(setting)
          && (asked.get(setting).isEmpty() || earlier.get(setting).isEmpty())) {
        kept = kept.with(setting, earlier.get(setting));
      }
    }
    return kept;
  }

  /** Returns settings with a thinning of 1 in place of auto, for a fit that is only scored. */
  public static Settings withFixedLength(Settings settings) {
    return settings.with(THIN, settings.get(THIN).or(() -> Optional.of(1)));
  }

  /** Returns settings with numbers in place of a default of auto, for a fit on Spark. */
  public static Settings withFixedDefaults(Settings asked) {
    Settings fixed = asked.gives(THIN) ? asked : withFixedLength(asked);
    return asked.gives(STARTS) ? fixed : fixed.with(STARTS, Optional.of(asked.fixedStarts()));
  }
}
