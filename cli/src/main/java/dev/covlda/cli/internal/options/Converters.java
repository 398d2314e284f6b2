package dev.covlda.cli.internal.options;

import dev.covlda.Method;
import dev.covlda.cli.internal.terminal.Durations;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.simulate.Scenario;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags, with errors that name no Java type. */
public final class Converters {
  private Converters() {}

  /** Registers the converters with a command and the subcommands that it has so far. */
  public static void register(CommandLine command) {
    command.setCaseInsensitiveEnumValuesAllowed(true);
    command.registerConverter(Duration.class, Durations::parse);
    for (Class<Integer> type : List.of(int.class, Integer.class)) {
      command.registerConverter(type, Converters::wholeNumber);
    }
    for (Class<Double> type : List.of(double.class, Double.class)) {
      command.registerConverter(type, Converters::number);
    }
    registerChoice(command, Method.class);

    registerChoice(command, Terminal.Style.class);
    registerChoice(command, Scenario.Preset.class);
  }

  static int wholeNumber(String text) {
    try {
      return new BigDecimal(text.strip()).intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new TypeConversionException("'" + text + "' is not a whole number below 2^31");
    }
  }

  static double number(String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new TypeConversionException("'" + text + "' is not a number, such as 0.5 or 1e-3");
    }
  }

  public static <E extends Enum<E>> void registerChoice(CommandLine command, Class<E> type) {
    command.registerConverter(
        type,
        text -> {
          E[] choices = type.getEnumConstants();
          List<String> words = Arrays.stream(choices).map(Forms::word).toList();
          int index = words.indexOf(text.toLowerCase(Locale.ROOT));
          if (index < 0) {
            throw new TypeConversionException(
                "'" + text + "' is not one of " + String.join(", ", words));
          }
          return choices[index];
        });
  }
}
