package dev.covlda.bench.probe;

import dev.covlda.CovariateLda;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Model;
import dev.covlda.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Times a real fit after its warm-up, pausing it inside the progress listener. It uses only the
 * public API, so it runs against the engine of any release.
 */
public final class FitProbe implements Consumer<Progress> {
  /** Bursts are whole multiples of this, so that each holds its share of the periodic moves. */
  private static final int ROUND = 8;

  private long began;
  private long doneBefore = -1;

  private FitProbe() {}

  /**
   * Takes the table's file, clusters, warm-up, chains, threads, kernel, gradient moves and model.
   */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Table table = Table.read(Path.of(arguments[0]));
    builder(arguments)
        .seed(1)
        .draws(100_000_000)
        .onProgress(new FitProbe())
        .build()
        .fit(table.counts(), table.design());
  }

  static CovariateLda.Builder builder(String[] arguments) {
    CovariateLda.Builder builder = CovariateLda.builder();
    // Release 1 has no choice of model, so it must never reach this call.
    if (!arguments[7].equals("PAPER")) {
      builder.model(Model.valueOf(arguments[7]));
    }
    return builder
        .starts(1)
        .clusters(Integer.parseInt(arguments[1]))
        .warmup(Integer.parseInt(arguments[2]))
        .chains(Integer.parseInt(arguments[3]))
        .threads(Integer.parseInt(arguments[4]))
        .kernel(Kernel.valueOf(arguments[5]))
        .gradientMoves(GradientMoves.valueOf(arguments[6]));
  }

  @Override
  public void accept(Progress progress) {
    if (doneBefore >= 0) {
      long elapsed = System.nanoTime() - began;
      long iterations = progress.done() - doneBefore;
      if (elapsed < Bursts.NANOS || iterations % ROUND != 0) {
        return;
      }
      Bursts.answer(elapsed, iterations);
    } else if (!progress.phase().equals("sampling")) {
      return;
    }
    if (!Bursts.awaitRequest()) {
      System.exit(0);
    }
    doneBefore = progress.done();
    began = System.nanoTime();
  }
}
