package dev.covlda.cli.internal.options;

import dev.covlda.CovariateLda;
import dev.covlda.Progress;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.settings.Form;
import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * A mixin with a flag for each declared setting but --clusters, whose form differs between
 * commands.
 */
public final class ModelOptions {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();
  private long fallbackSeed = ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE);

  @Spec
  void addFlagsTo(CommandSpec mixin) {
    for (Setting<?> setting : Settings.declared()) {
      if (!setting.equals(Settings.CLUSTERS)) {
        OptionSpec flag = flag(setting);
        flags.put(setting.key(), flag);
        mixin.addOption(flag);
      }
    }
  }

  private static OptionSpec flag(Setting<?> setting) {
    Form<?> form = setting.form();
    OptionSpec.Builder flag =
        OptionSpec.builder("--" + setting.key())
            .description(setting.help().replace("%", "%%"))
            .hasInitialValue(true);
    if (form.label().isEmpty()) {
      return flag.type(Boolean.class).build();
    }
    return flag.paramLabel(form.label())
        .type(form.repeatable() ? List.class : String.class)
        .auxiliaryTypes(String.class)
        .build();
  }

  /** Sets the seed to use, in place of a drawn one, unless the user gave one. */
  public void offerSeed(long seed) {
    fallbackSeed = seed;
  }

  /** Returns the model with these flags. */
  public CovariateLda lda(
      Object clusters, int threads, Consumer<Progress> listener, BooleanSupplier cancelled) {
    return new ConfiguredLda(settings(clusters), hasSeed(), threads, listener, cancelled);
  }

  public boolean hasSeed() {
    return given().containsKey(Settings.SEED.key());
  }

  private Map<String, List<String>> given() {
    Map<String, List<String>> given = new HashMap<>();
    flags.forEach(
        (key, flag) -> {
          Object value = flag.getValue();
          if (value != null) {
            given.put(key, Setting.texts(value));
          }
        });
    return given;
  }

  /**
   * Returns the settings, with the same seed at every call.
   *
   * @param clusters a number, or auto
   * @throws InputException if a flag is out of range
   */
  public Settings settings(Object clusters) {
    Map<String, List<String>> given = given();
    given.put(Settings.CLUSTERS.key(), Setting.texts(clusters));
    given.putIfAbsent(Settings.SEED.key(), Setting.texts(fallbackSeed));
    try {
      return new Settings(given);
    } catch (IllegalArgumentException e) {
      throw new InputException("--" + e.getMessage(), e);
    }
  }
}
