package dev.covlda.io.internal.store;

import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.output.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Settings as JSON, each under the name and in the form of its flag. */
public final class SettingsJson {
  private SettingsJson() {}

  public static Json write(Settings settings) {
    Json json = new Json();
    Settings.declared().forEach(setting -> json.put(setting.key(), settings.plain(setting)));
    return json;
  }

  /** Reads what {@link #write} wrote. A setting that an older file lacks keeps its default. */
  public static Settings read(Json stored) {
    Map<String, List<String>> given = new HashMap<>();
    for (String key : stored.keys()) {
      Object value = stored.get(key);
      if (value != null) {
        given.put(key, Setting.texts(value));
      }
    }
    return new Settings(given);
  }

  /** Returns, in words, the changes that would alter draws already made. */
  static List<String> changes(Settings before, Settings now) {
    return Settings.declared().stream()
        .filter(setting -> !Settings.LENGTH.contains(setting))
        .filter(setting -> !before.get(setting).equals(now.get(setting)))
        .map(
            setting ->
                "--"
                    + setting.key()
                    + " is "
                    + now.plain(setting)
                    + ", not "
                    + before.plain(setting))
        .toList();
  }
}
