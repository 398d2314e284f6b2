package dev.covlda.cli.internal.options;

import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.publish.ResultFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Flags as a JSON object, by their names: a file of its own, or the "settings" of a run.json. */
public final class SettingsFile {
  public static final String COUNTS = "counts";
  private static final int MOST_BYTES = 16 << 20;

  /**
   * What follows from --model, in order. A run.json spells them out, whether or not the user gave
   * them.
   */
  private static final List<Setting<?>> PARTS_OF_MODEL =
      List.of(Settings.TOTALS, Settings.CLUMPS, Settings.PRIOR_VARIANCE, Settings.HELD_OUT);

  private final List<String> replaced = new ArrayList<>();
  private final Path path;
  private final Json flags;
  private final Map<String, String> checksums;

  /** Reads a file, or the run.json of a folder. */
  public SettingsFile(Path given) {
    path = Files.isDirectory(given) ? given.resolve(ResultFiles.RUN) : given;
    try {
      if (Files.size(path) > MOST_BYTES) {
        throw new IllegalArgumentException("it is too large to hold settings");
      }
      Json json = Json.parse(Files.readString(path).replace("\uFEFF", ""));
      boolean isRecord = json.get("settings") instanceof Json;
      flags = isRecord ? json.object("settings") : json;
      checksums = isRecord && json.has("checksums") ? json.texts("checksums") : Map.of();
    } catch (IOException e) {
      throw new InputException("cannot read " + path + ": " + FileErrors.reason(e), e);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          path + ": " + e.getMessage() + ". Give a run.json, or JSON such as {\"clusters\": 4}.",
          e);
    }
  }

  /** Parses a command again, with the flags of this file that its command line lacks. */
  public void applyTo(CommandSpec command) {
    ParseResult typed = command.commandLine().getParseResult();
    List<String> arguments = new ArrayList<>();
    for (String key : flags.keys()) {
      OptionSpec option = command.optionsMap().get("--" + key);
      if (option == null && !key.equals(COUNTS)) {
        throw new InputException(
            path
                + ": \""
                + key
                + "\" is not a flag of "
                + command.qualifiedName()
                + ". Write flags without their leading dashes.");
      }
      Object value = flags.get(key);
      if (option == null || value == null || typed.hasMatchedOption(option)) {
        continue;
      }
      List<?> items = value instanceof List<?> several ? several : List.of(value);
      List<String> words = items.stream().map(item -> "--" + key + "=" + item).toList();
      Optional<Setting<?>> part =
          PARTS_OF_MODEL.stream().filter(setting -> setting.key().equals(key)).findFirst();
      if (part.isEmpty() || !typed.hasMatchedOption(Settings.MODEL.key())) {
        arguments.addAll(words);
      } else if (!followsFromOwnModel(part.get(), value)) {
        replaced.addAll(words);
      }
    }
    if (flags.has(COUNTS) && !typed.hasMatchedPositional(0)) {
      arguments.add(String.valueOf(flags.get(COUNTS)));
    }
    List<String> original = typed.originalArgs();
    arguments.addAll(original.subList(original.indexOf(command.name()) + 1, original.size()));
    try {
      command.commandLine().parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    }
  }

  private boolean followsFromOwnModel(Setting<?> setting, Object value) {
    Map<String, List<String>> given = new HashMap<>();
    List<Setting<?>> earlier = new ArrayList<>(List.of(Settings.MODEL));
    earlier.addAll(PARTS_OF_MODEL.subList(0, PARTS_OF_MODEL.indexOf(setting)));
    for (Setting<?> each : earlier) {
      Object stored = flags.get(each.key());
      if (stored != null) {
        given.put(each.key(), Setting.texts(stored));
      }
    }
    try {
      Object usual = new Settings(given).get(setting);
      given.put(setting.key(), Setting.texts(value));
      return usual.equals(new Settings(given).get(setting));
    } catch (IllegalArgumentException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    }
  }

  /** Returns warnings of the choices that --model replaced, and of input files that changed. */
  public List<String> warnings(Map<String, String> checksumsNow) {
    List<String> warnings = new ArrayList<>(changedFiles(checksumsNow));
    if (!replaced.isEmpty()) {
      warnings.add(
          ("--model takes the place of " + String.join(" ", replaced) + " in " + path)
              + ". To keep a choice, give it on the command line too.");
    }
    return warnings;
  }

  private List<String> changedFiles(Map<String, String> now) {
    return checksums.keySet().stream()
        .filter(role -> now.containsKey(role) && !now.get(role).equals(checksums.get(role)))
        .map(role -> "The " + role + " file differs from the one recorded in " + path + ".")
        .toList();
  }

  /** Returns the flags of one mixin that were given, in the form that this class reads. */
  public static Json record(CommandSpec command, String mixin) {
    Json flags = new Json();
    ParseResult parsed = command.commandLine().getParseResult();
    for (OptionSpec declared : Objects.requireNonNull(command.mixins().get(mixin)).options()) {
      OptionSpec option = parsed.matchedOption(declared.longestName());
      if (option != null) {
        flags.put(option.longestName().substring(2), recorded(option));
      }
    }
    return flags;
  }

  private static Object recorded(OptionSpec option) {
    Object value = option.getValue();
    if (value instanceof Path file) {
      return file.toAbsolutePath().toString();
    }
    if (value instanceof Boolean) {
      return value;
    }
    List<String> typed = List.copyOf(option.originalStringValues());
    return option.isMultiValue() ? typed : typed.get(0);
  }
}
