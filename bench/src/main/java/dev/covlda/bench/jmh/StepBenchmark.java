package dev.covlda.bench.jmh;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Warmup;

/** The steps of an iteration, one at a time. */
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class StepBenchmark {
  @Benchmark
  public Object allocation(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    return chain.steps.allocate();
  }

  @Benchmark
  public void compositions(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.drawCompositions();
  }

  @Benchmark
  public double regression(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    return chain.steps.updateRegression();
  }

  @Benchmark
  public double hamiltonian(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    return chain.steps.moveByGradient();
  }
}
