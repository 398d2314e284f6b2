package dev.covlda.bench.jmh;

import dev.covlda.internal.allocate.AllocationMove;
import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.gibbs.RegressionMove;
import dev.covlda.internal.hamiltonian.HamiltonianMove;
import dev.covlda.internal.random.RandomEffectsMove;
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
  public void allocation(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.make(AllocationMove.class);
  }

  @Benchmark
  public void compositions(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.make(CompositionMove.class);
  }

  @Benchmark
  public void regression(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.make(RegressionMove.class);
  }

  @Benchmark
  public void randomEffects(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.make(RandomEffectsMove.class);
  }

  /** Its share of an iteration, since it is not made in each. */
  @Benchmark
  public void hamiltonian(WarmChain chain, Tokens counter) {
    counter.tokens += chain.tokens;
    chain.steps.make(HamiltonianMove.class);
  }
}
