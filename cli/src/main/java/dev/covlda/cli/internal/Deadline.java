package dev.covlda.cli.internal;

import dev.covlda.cli.internal.terminal.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;

/**
 * How long a fit may run: until its --time-limit, or until shortly before its job ends.
 *
 * @param notice the limit in words, unless there is nothing to tell
 */
public record Deadline(Duration allowed, @Nullable String notice) {
  private static final Duration LEAST_MARGIN = Duration.ofMinutes(1);
  private static final Duration MOST_MARGIN = Duration.ofMinutes(15);

  /** Reads --time-limit. */
  public static final class Converter implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Durations.parseLimit(text);
    }
  }

  /** Returns the deadline of a command that started at that time. */
  public static Deadline of(@Nullable Duration limit, Instant start) {
    return of(limit, start, System.getenv("SLURM_JOB_END_TIME"));
  }

  /** As above, given the job's end in seconds since 1970. */
  static Deadline of(@Nullable Duration limit, Instant start, @Nullable String jobEnd) {
    if (Durations.FOREVER.equals(limit)) {
      return new Deadline(Durations.FOREVER, "Time limit: none.");
    }
    // A job that has outlived its end was extended, which Slurm does not write in the variable.
    long left =
        jobEnd != null && jobEnd.matches("[0-9]{1,10}")
            ? Long.parseLong(jobEnd) - start.getEpochSecond()
            : 0;
    if (left > 0) {
      Duration margin = margin(left);
      Duration allowed = Duration.ofSeconds(left).minus(margin);
      if (limit == null || allowed.compareTo(limit) < 0) {
        return new Deadline(
            allowed,
            ("Time limit: " + words(allowed) + ", which leaves " + words(margin))
                + " of this job for writing.");
      }
    }
    return limit == null
        ? new Deadline(Durations.FOREVER, null)
        : new Deadline(limit, "Time limit: " + words(limit) + ".");
  }

  /** A longer job tends to have a larger table and more draws, and so takes longer to write. */
  private static Duration margin(long secondsLeft) {
    long usual =
        Math.max(LEAST_MARGIN.toSeconds(), Math.min(secondsLeft / 20, MOST_MARGIN.toSeconds()));
    return Duration.ofSeconds(Math.min(usual, secondsLeft / 2));
  }

  private static String words(Duration time) {
    return Durations.describe(time.toMillis() / 1000.0);
  }
}
