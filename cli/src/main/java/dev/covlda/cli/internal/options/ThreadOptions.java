package dev.covlda.cli.internal.options;

import dev.covlda.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for --threads. */
public final class ThreadOptions {
  private static final int MOST = 4096;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "The number of threads, which never changes the results. Default: the processors that"
              + " affinity, container limits and SLURM_CPUS_PER_TASK allow.")
  private @Nullable Integer threads;

  public int count() {
    if (threads == null) {
      // The JVM's count already follows CPU affinity and cgroup quotas.
      return allowed(
          Runtime.getRuntime().availableProcessors(), System.getenv("SLURM_CPUS_PER_TASK"));
    }
    if (threads < 1 || threads > MOST) {
      throw new InputException("--threads must be from 1 to " + MOST + ", not " + threads);
    }
    return threads;
  }

  public static int allowed(int processors, @Nullable String granted) {
    return granted != null && granted.strip().matches("[1-9][0-9]{0,5}")
        ? Math.min(processors, Integer.parseInt(granted.strip()))
        : processors;
  }
}
