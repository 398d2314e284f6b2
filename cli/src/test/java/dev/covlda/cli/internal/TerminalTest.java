package dev.covlda.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.Progress;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.Durations;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class TerminalTest {
  @Command
  static final class Host {
    @Mixin Terminal terminal;
  }

  private final StringWriter err = new StringWriter();
  private final Host host = new Host();
  private long seconds;

  private ProgressDisplay display(Terminal.Style style) {
    new CommandLine(host).setErr(new PrintWriter(err));
    return new ProgressDisplay(host.terminal, style, () -> seconds * 1_000_000_000L);
  }

  @Test
  void linesArePeriodicAndGiveTheTimeLeft() {
    ProgressDisplay display = display(Terminal.Style.LINES);
    for (; seconds <= 10; seconds++) {
      display.accept(new Progress("sampling", seconds, 100));
    }
    assertThat(err.toString().lines())
        .containsExactly(
            "  0% sampling", "  5% sampling, 1 min 35 s left", " 10% sampling, 1 min 30 s left");
  }

  @Test
  void workFromACheckpointDoesNotCountAsSpeed() {
    ProgressDisplay display = display(Terminal.Style.LINES);
    display.resuming();
    for (; seconds <= 5; seconds++) {
      display.accept(new Progress("sampling", seconds == 0 ? 0 : 50 + seconds, 100));
    }
    assertThat(err.toString()).contains("55% sampling, 45 s left");
  }

  @Test
  void aWarningErasesTheBarAndCannotMoveTheCursor() {
    display(Terminal.Style.BAR).accept(new Progress("warm-up", 1, 2));
    host.terminal.warn("a\u001b[2J\nError: b");
    assertThat(err.toString())
        .matches(
            "\r\\[#{12}\\.{12}]  50% warm-up\r {39}\rWarning: a<U\\+001B>\\[2J\n  Error: b\\R");
  }

  @ParameterizedTest
  @CsvSource({"45s,45", "1.5m,90", "1h30m,5400", "2D,172800", "01:30:05,5405", "1-00:00:01,86401"})
  void readsLengthsOfTime(String text, long expected) {
    assertThat(Durations.parse(text)).isEqualTo(Duration.ofSeconds(expected));
  }

  @Test
  void refusesAmbiguousLengthsOfTime() {
    for (String text : List.of("", "10", "1:30", "-1h", "2 weeks")) {
      assertThatThrownBy(() -> Durations.parse(text)).hasMessageContaining("not a length of time");
    }
  }

  @ParameterizedTest
  @CsvSource({"4,4", "99,16", ",16", "0,16", "many,16"})
  void slurmCanOnlyLowerTheThreads(String granted, int expected) {
    assertThat(ThreadOptions.allowed(16, granted)).isEqualTo(expected);
  }
}
