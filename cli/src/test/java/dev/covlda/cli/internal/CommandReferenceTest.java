package dev.covlda.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.internal.run.Settings;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.SettingsJson;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class CommandReferenceTest {
  private static final String MARK =
      "<!-- The rest is generated from the commands by .ci/regenerate commands. -->\n";

  @Test
  void theDocsListEveryCommandAsItIs() throws IOException {
    Path page = Path.of(System.getProperty("covlda.root"), "docs", "commands.md");
    String text = Files.readString(page);
    String current = text.substring(0, text.indexOf(MARK)) + MARK + reference();
    if (Boolean.getBoolean("covlda.regenerate")) {
      Files.writeString(page, current);
    }
    assertThat(page).as("stale: run .ci/regenerate commands").hasContent(current);
  }

  /** A flag that an earlier command describes in the same words is only named. */
  private static String reference() {
    StringBuilder page = new StringBuilder();
    List<String> described = new ArrayList<>();
    for (CommandLine subcommand : Commands.commandLine("").getSubcommands().values()) {
      CommandSpec command = subcommand.getCommandSpec();
      page.append("\n## ").append(command.name()).append("\n\n");
      page.append(prose(command.usageMessage().description())).append("\n");
      List<ArgSpec> arguments = new ArrayList<>(command.positionalParameters());
      command.options().stream()
          .filter(option -> !option.inherited() && !option.hidden())
          .forEach(arguments::add);
      StringBuilder rows = new StringBuilder();
      List<String> repeated = new ArrayList<>();
      for (ArgSpec argument : arguments) {
        String row =
            cell("`" + usage(argument) + "`") + cell(prose(argument.description())) + "|\n";
        if (described.contains(row) && argument instanceof OptionSpec option) {
          repeated.add("`" + option.longestName() + "`");
        } else {
          rows.append(row);
          described.add(row);
        }
      }
      page.append(rows.isEmpty() ? "" : "\n| Argument | Meaning |\n|---|---|\n" + rows);
      page.append(repeated.isEmpty() ? "" : "\nAs above: " + String.join(", ", repeated) + ".\n");
    }
    return page.toString();
  }

  private static String usage(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      String names = String.join(", ", option.names());
      return (option.negatable() ? names.replace("--", "--[no-]") : names)
          + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    }
    return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
  }

  private static String prose(String[] lines) {
    return String.join(" ", lines)
        .replace("%%", "%")
        .replace("%n", " ")
        .replace("*", "\\*")
        .replace("~", "\\~");
  }

  private static String cell(String text) {
    return "| " + text.replace("|", "\\|") + " ";
  }

  @Test
  void theHelpStatesTheBuildersDefaults() {
    Json defaults = SettingsJson.write(Settings.of(CovariateLda.builder().build()));
    CommandSpec fit = Commands.commandLine("fit").getSubcommands().get("fit").getCommandSpec();
    List<String> unstated = new ArrayList<>();
    for (String key : defaults.keys()) {
      Object value = defaults.get(key) instanceof List<?> list ? list.get(0) : defaults.get(key);
      String expected =
          value instanceof Number
              ? new BigDecimal(value.toString()).stripTrailingZeros().toPlainString()
              : value.toString();
      Matcher stated =
          Pattern.compile("Default: " + Pattern.quote(expected) + "(,|\\.$)")
              .matcher(prose(fit.findOption(key).description()));
      if (!stated.find()) {
        unstated.add(key);
      }
    }
    assertThat(unstated)
        .containsOnly("seed", "starts", "independent-starts", "keep-all-draws", "until-ess");
  }
}
