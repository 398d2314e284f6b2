package dev.covlda.bench.probe;

import dev.covlda.CovariateLda;
import dev.covlda.Posterior;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Answers each request with a short fit's seconds per effective draw, warm-up included. It so
 * notices a sampler that mixes worse, however fast its iterations are.
 */
public final class MixingProbe {
  /** The variable that numbers the fork, so that forks do not repeat each other's seeds. */
  public static final String FORK = "COVLDA_FORK";

  private static final int DRAWS = 600;

  private MixingProbe() {}

  /** Takes the arguments of {@link FitProbe}. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Table table = Table.read(Path.of(arguments[0]));
    for (long seed = 1_000_000L * Integer.parseInt(System.getenv().getOrDefault(FORK, "0"));
        Bursts.awaitRequest();
        seed++) {
      long began = System.nanoTime();
      double draws = effectiveDraws(FitProbe.builder(arguments).seed(seed), table);
      Bursts.answer(System.nanoTime() - began, draws);
    }
  }

  /**
   * Fits, and returns the harmonic mean of the coefficients' bulk effective sample sizes. The slow
   * ones rule it, with less noise than the least has.
   */
  public static double effectiveDraws(CovariateLda.Builder builder, Table table) {
    Posterior fit = builder.draws(DRAWS).build().fit(table.counts(), table.design());
    double sum = 0;
    for (int cluster = 0; cluster < fit.clusters(); cluster++) {
      for (String term : table.design().terms()) {
        sum += 1 / fit.coefficient(cluster, term).essBulk();
      }
    }
    return fit.clusters() * table.design().terms().size() / sum;
  }
}
