package dev.covlda.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.SettingsJson;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** Flags that commands share stand once, in a group named after their mixin. */
  private static String reference() {
    StringBuilder page = new StringBuilder();
    Map<String, String> groups = new LinkedHashMap<>();
    for (CommandLine subcommand : Commands.commandLine("").getSubcommands().values()) {
      CommandSpec command = subcommand.getCommandSpec();
      page.append("\n## ").append(command.name()).append("\n\n");
      page.append(prose(command.usageMessage().description())).append("\n").append(table(command));
      List<String> links = new ArrayList<>();
      for (CommandSpec mixin : mixins(command).toList()) {
        String name = groupName(mixin);
        groups.put(name, table(mixin));
        String lower = name.toLowerCase(Locale.ROOT);
        links.add("[" + lower + "](#" + lower.replace(' ', '-') + ")");
      }
      page.append("\nIt also takes the ").append(String.join(", ", links)).append(".\n");
    }
    groups.forEach((name, table) -> page.append("\n## ").append(name).append("\n").append(table));
    return page.toString();
  }

  private static Stream<CommandSpec> mixins(CommandSpec command) {
    return command.mixins().values().stream()
        .flatMap(mixin -> Stream.concat(Stream.of(mixin), mixins(mixin)))
        .filter(mixin -> !table(mixin).isEmpty());
  }

  private static String groupName(CommandSpec mixin) {
    String type = mixin.userObject().getClass().getSimpleName().replace("Options", "");
    return type.charAt(0)
        + type.substring(1).replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT)
        + " flags";
  }

  /** Returns the arguments that are not those of a mixin, or nothing. */
  private static String table(CommandSpec command) {
    List<ArgSpec> arguments = new ArrayList<>(command.positionalParameters());
    command.options().stream()
        .filter(option -> !option.inherited() && !option.hidden())
        .forEach(arguments::add);
    command.mixins().values().forEach(mixin -> arguments.removeAll(mixin.options()));
    String rows =
        arguments.stream()
            .map(each -> cell("`" + usage(each) + "`") + cell(prose(each.description())) + "|\n")
            .collect(Collectors.joining());
    return rows.isEmpty() ? "" : "\n| Argument | Meaning |\n|---|---|\n" + rows;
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
    Json defaults = SettingsJson.write(ConfiguredLda.settingsOf(CovariateLda.builder().build()));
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
    assertThat(unstated).containsOnly("seed", "independent-starts", "keep-all-draws", "until-ess");
  }
}
