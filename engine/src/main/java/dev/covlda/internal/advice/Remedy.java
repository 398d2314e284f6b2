package dev.covlda.internal.advice;

import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Something that a user can change. Equal remedies are the same advice. */
public sealed interface Remedy {
  /** What compares numbers of clusters. */
  Remedy SELECT = new Worded("covlda select", "Fitter.select");

  /** What continues a fit, as the object of "Run". */
  Remedy RESUME = new Worded("the same fit command with --resume", "Fitter.resume on its folder");

  /** Returns it as flags, such as --totals separate. */
  String forCommand();

  /** Returns it as methods, such as totals(Totals.SEPARATE). */
  String forBuilder();

  /** Names a setting, for a sentence that says which way to change it. */
  static Remedy change(Setting<?> setting) {
    return new Worded("--" + setting.key(), method(setting) + "()");
  }

  static <T> Remedy set(Setting<T> setting, T value) {
    return new Value<>(setting, value);
  }

  /** Sets one of {@link Settings#LENGTH}, with which the command can extend the fit that it has. */
  static <T> Remedy extend(Setting<T> setting, T value) {
    return new Longer(set(setting, value));
  }

  /** Quotes a text for a shell. */
  static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  /** Each setting has a method of the builder that is named like its flag. */
  private static String method(Setting<?> setting) {
    return Pattern.compile("-(.)")
        .matcher(setting.key())
        .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
  }

  /** A setting with its value. */
  record Value<T>(Setting<T> setting, T value) implements Remedy {
    @Override
    public String forCommand() {
      return "--" + setting.key() + (value.equals(true) ? "" : " " + text());
    }

    @Override
    public String forBuilder() {
      if (value instanceof Enum<?> choice) {
        return call(choice.getDeclaringClass().getSimpleName() + "." + choice.name());
      }
      if (!text().equals(Forms.AUTO)) {
        return call(text());
      }
      return setting.equals(Settings.PRIOR_VARIANCE)
          ? "learnPriorVariance()"
          : "the default of " + call("");
    }

    private String call(String argument) {
      return method(setting) + "(" + argument + ")";
    }

    private String text() {
      return String.join(",", Setting.texts(setting.form().plain(value)));
    }
  }

  /** A new length, to which the command can take the fit that it has. */
  record Longer(Remedy length) implements Remedy {
    @Override
    public String forCommand() {
      return "--resume and " + length.forCommand();
    }

    @Override
    public String forBuilder() {
      return length.forBuilder();
    }
  }

  /** Settings that must change together. */
  record Together(List<Remedy> parts) implements Remedy {
    @Override
    public String forCommand() {
      return parts.stream().map(Remedy::forCommand).collect(Collectors.joining(" "));
    }

    @Override
    public String forBuilder() {
      return parts.stream().map(Remedy::forBuilder).collect(Collectors.joining("."));
    }
  }

  /** A whole formula, quoted for a shell or for Java. */
  record Formula(String text) implements Remedy {
    @Override
    public String forCommand() {
      return "--formula " + quoted(text);
    }

    @Override
    public String forBuilder() {
      return "formula(\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\")";
    }
  }

  /** Anything else that the command and Java spell differently. */
  record Worded(String forCommand, String forBuilder) implements Remedy {}
}
