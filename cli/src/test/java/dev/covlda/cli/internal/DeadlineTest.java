package dev.covlda.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.cli.internal.terminal.Durations;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlineTest {
  private static final Instant NOW = Instant.ofEpochSecond(1_800_000_000);

  private static Deadline inJob(String limit, long secondsLeft) {
    return Deadline.of(
        limit == null ? null : Durations.parseLimit(limit),
        NOW,
        Long.toString(NOW.getEpochSecond() + secondsLeft));
  }

  @ParameterizedTest
  @CsvSource({
    "90,PT90M", "59:30,PT59M30S", "1-12,PT36H", "1-12:30,PT36H30M", "0-0:05,PT5M",
    "01:30:05,PT1H30M5S", "1-00:00:01,PT24H1S", "90m,PT90M", "0s,PT0S", "00:00:00,PT0S"
  })
  void readsSlurmsFormsAndItsOwn(String text, Duration expected) {
    assertThat(Durations.parseLimit(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1.5", "1 30", "-5", "1-", "1:2:3:4"})
  void refusesWhatSlurmWouldNotRead(String text) {
    assertThatThrownBy(() -> Durations.parseLimit(text)).hasMessageContaining("not a length");
  }

  @ParameterizedTest
  @CsvSource({"60,30", "600,540", "14400,13680", "172800,171900"})
  void leavesPartOfAJobForWriting(long left, long allowed) {
    assertThat(inJob(null, left).allowed()).hasSeconds(allowed);
  }

  @Test
  void theEarlierOfTheFlagAndTheJobsEndHolds() {
    assertThat(inJob("1h", 14_400).notice()).isEqualTo("Time limit: 1 h 0 min.");
    assertThat(inJob("4h", 14_400).notice()).contains("3 h 48 min", "leaves 12 min");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "UNLIMITED"})
  void noLimitOutranksTheJobsEnd(String limit) {
    assertThat(inJob(limit, 600).allowed()).isEqualTo(Durations.FOREVER);
  }

  @Test
  void anEndThatIsPastOrUnreadableIsIgnored() {
    Deadline none = new Deadline(Durations.FOREVER, null);
    assertThat(inJob(null, -5)).isEqualTo(none);
    assertThat(Deadline.of(null, NOW, "soon")).isEqualTo(none);
  }
}
