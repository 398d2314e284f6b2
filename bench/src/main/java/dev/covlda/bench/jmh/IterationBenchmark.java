package dev.covlda.bench.jmh;

import dev.covlda.bench.probe.Mallet;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One full iteration of covlda, beside one sweep of MALLET's plain LDA. */
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class IterationBenchmark {
  /** MALLET after its warm-up. */
  @State(Scope.Benchmark)
  public static class WarmMallet {
    Mallet model;

    @Setup
    public void start(Input input) throws IOException {
      model = new Mallet(input.table.counts(), input.clusters, input.warmup);
    }
  }

  @Benchmark
  public double[] covlda(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    return chain.steps.iterate();
  }

  @Benchmark
  @OperationsPerInvocation(Mallet.SWEEPS_AT_ONCE)
  public void mallet(WarmMallet mallet, Input input, Tokens counter) throws IOException {
    counter.tokens += Mallet.SWEEPS_AT_ONCE * input.table.counts().tokens();
    mallet.model.sweep(Mallet.SWEEPS_AT_ONCE);
  }
}
