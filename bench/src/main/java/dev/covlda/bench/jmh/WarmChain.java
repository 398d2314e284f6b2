package dev.covlda.bench.jmh;

import dev.covlda.CovariateLda;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Model;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.settings.Settings;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A chain that has finished its warm-up. */
@State(Scope.Benchmark)
public class WarmChain {
  @Param({"BLOCKED", "COLLAPSED"})
  public Kernel kernel;

  @Param("PAPER")
  public Model model;

  @Param("VECTOR")
  public Kernels arithmetic;

  @Param("AUTO")
  public GradientMoves gradientMoves;

  @Param({"1", "2"})
  public int threads;

  ChainSteps steps;
  long tokens;
  private WorkerPool pool;

  @Setup
  public void start(Input input) {
    Settings settings =
        ConfiguredLda.settingsOf(
            CovariateLda.builder()
                .seed(1)
                .clusters(input.clusters)
                .kernel(kernel)
                .model(model)
                .gradientMoves(gradientMoves)
                .build());
    ChainFactory factory =
        ChainFactory.of(input.table.counts(), input.table.design(), settings, arithmetic);
    pool = new WorkerPool(threads);
    steps =
        new ChainSteps(
            factory.open("bench", factory.regression(input.clusters), pool), input.warmup);
    tokens = input.table.counts().tokens();
  }

  @TearDown
  public void stop() {
    pool.close();
  }
}
