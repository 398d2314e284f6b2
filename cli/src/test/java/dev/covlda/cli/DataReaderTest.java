package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Setting;
import dev.covlda.io.DataReader;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.task.ReadRequest;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Every reading flag has a method that does the same, and records what the command can repeat. */
class DataReaderTest {
  private static CommandLine parser(InputOptions options) {
    return new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true);
  }

  static Stream<OptionSpec> flags() {
    return parser(new InputOptions()).getCommandSpec().options().stream();
  }

  @ParameterizedTest
  @MethodSource("flags")
  void hasAMethodFor(OptionSpec flag) throws ReflectiveOperationException {
    String name = flag.names()[0].replace("-", "");
    Method method =
        Arrays.stream(DataReader.class.getMethods())
            .filter(each -> each.getName().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () -> new AssertionError("DataReader needs a method for " + flag.names()[0]));
    DataReader reader = new DataReader();
    method.invoke(reader, example(method.getParameterTypes()[0], flag.type()));

    ReadRequest request = Inside.of(reader);
    String key = request.flags().keys().get(0);
    InputOptions options = new InputOptions();
    CommandLine parser = parser(options);
    InputSettings usual = options.settings();
    parser.parseArgs(
        Setting.texts(request.flags().get(key)).stream()
            .map(text -> "--" + key + "=" + text)
            .toArray(String[]::new));

    assertThat(flag.names()).contains("--" + key);
    assertThat(request.settings()).usingRecursiveComparison().isEqualTo(options.settings());
    assertThat(options.settings()).usingRecursiveComparison().isNotEqualTo(usual);
  }

  private static Object example(Class<?> type, Class<?> parsed) {
    if (parsed.isEnum()) {
      return Forms.word((Enum<?>) parsed.getEnumConstants()[1]);
    }
    return Map.<Class<?>, Object>of(
            String.class,
            "name",
            String[].class,
            new String[] {"a", "b"},
            Map.class,
            Map.of("column", "value"),
            Path.class,
            Path.of("file").toAbsolutePath(),
            Charset.class,
            StandardCharsets.ISO_8859_1,
            boolean.class,
            true,
            int.class,
            2,
            long.class,
            3L,
            double.class,
            0.5)
        .get(type);
  }
}
