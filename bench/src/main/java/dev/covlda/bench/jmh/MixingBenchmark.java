package dev.covlda.bench.jmh;

import dev.covlda.CovariateLda;
import dev.covlda.GradientMoves;
import dev.covlda.Model;
import dev.covlda.bench.probe.MixingProbe;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Effective draws a second, over short fits of one chain at one seed after another. */
@Fork(1)
@Warmup(iterations = 1, time = 3)
@Measurement(iterations = 5, time = 3)
@State(Scope.Benchmark)
public class MixingBenchmark {
  @Param({"PAPER", "ROBUST"})
  public Model model;

  @Param("AUTO")
  public GradientMoves gradientMoves;

  private long seed;

  /** What JMH reports for each second. */
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  @State(Scope.Thread)
  public static class Counter {
    public double effectiveDraws;

    @Setup(Level.Iteration)
    public void clear() {
      effectiveDraws = 0;
    }
  }

  @Benchmark
  public void fit(Input input, Counter counter) {
    counter.effectiveDraws +=
        MixingProbe.effectiveDraws(
            CovariateLda.builder()
                .seed(++seed)
                .clusters(input.clusters)
                .model(model)
                .gradientMoves(gradientMoves)
                .warmup(input.warmup)
                .starts(1)
                .chains(1)
                .threads(1),
            input.table);
  }
}
