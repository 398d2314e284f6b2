package dev.covlda.bench;

import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;

@Command(
    name = "allocation",
    description = "Exits with 1 if JMH shows an iteration allocating by the token or the cell.")
final class AllocationCommand implements Callable<Integer> {
  /** An object takes at least 16 bytes, so this catches one for every 16th cell. */
  private static final double MOST_BYTES_PER_CELL = 1;

  private static final int UNITS = 1000;

  /** Between them, these reach the loops for small and large cells and few and many clusters. */
  private static final List<Workload> WORKLOADS =
      List.of(
          new Workload("sparse, K = 20", 2000, 200, 20, Kernel.BLOCKED, GradientMoves.OFF),
          new Workload("sparse, K = 40", 2000, 200, 40, Kernel.BLOCKED, GradientMoves.OFF),
          new Workload("sparse, K = 80", 2000, 200, 80, Kernel.BLOCKED, GradientMoves.OFF),
          new Workload("sparse, collapsed", 2000, 200, 10, Kernel.COLLAPSED, GradientMoves.OFF),
          new Workload("dense, Hamiltonian", 100, 5000, 5, Kernel.BLOCKED, GradientMoves.ON));

  private record Workload(
      String name,
      int categories,
      int tokensPerUnit,
      int clusters,
      Kernel kernel,
      GradientMoves gradientMoves) {}

  @Override
  public Integer call() throws RunnerException {
    int status = 0;
    for (Workload work : WORKLOADS) {
      int cells =
          Tables.simulate(UNITS, work.categories, work.clusters, work.tokensPerUnit)
              .counts()
              .cells();
      double bytes = bytesPerIteration(work, 6);
      if (bytes > MOST_BYTES_PER_CELL * cells) {
        // The compiler may not have finished.
        bytes = bytesPerIteration(work, 30);
      }
      boolean passed = bytes <= MOST_BYTES_PER_CELL * cells;
      System.out.printf(
          Locale.ROOT,
          "%s: %-20s %,12.0f bytes an iteration, %.2f a cell%n",
          passed ? "ok" : "FAILED",
          work.name,
          bytes,
          bytes / cells);
      status = passed ? status : 1;
    }
    return status;
  }

  /** Returns the least of several spells, since a vector loop allocates until it is compiled. */
  private static double bytesPerIteration(Workload work, int spells) throws RunnerException {
    RunResult result =
        new Runner(
                JmhCommand.options()
                    .include("IterationBenchmark.covlda$")
                    .param("units", Integer.toString(UNITS))
                    .param("categories", Integer.toString(work.categories))
                    .param("tokensPerUnit", Integer.toString(work.tokensPerUnit))
                    .param("clusters", Integer.toString(work.clusters))
                    .param("kernel", work.kernel.name())
                    .param("gradientMoves", work.gradientMoves.name())
                    .param("threads", "1")
                    .param("warmup", "40")
                    .warmupIterations(0)
                    .measurementIterations(spells)
                    .measurementTime(TimeValue.milliseconds(500))
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
        .getStatistics()
        .getMin();
  }
}
