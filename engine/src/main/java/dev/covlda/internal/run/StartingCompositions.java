package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.internal.math.Streams;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** Compositions for a trial to begin at, as [cluster][category]. */
final class StartingCompositions {
  private StartingCompositions() {}

  /**
   * Returns for each cluster an even blend of the whole table and one unit drawn at random. Many
   * clusters part from each other much sooner so than from pure noise.
   */
  static double[][] ofUnits(Counts counts, int clusters, long key) {
    double[] pooled =
        CompositionMean.normalise(
            IntStream.range(0, counts.categories())
                .mapToDouble(category -> 1.0 + counts.categoryTotal(category))
                .toArray());
    int[] units =
        ArraySampler.shuffle(Streams.of(key), IntStream.range(0, counts.units()).toArray());
    double[][] compositions = new double[clusters][];
    for (int cluster = 0; cluster < clusters; cluster++) {
      int unit = units[cluster % units.length];
      double[] own = pooled.clone();
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        own[counts.category(cell)] += (double) counts.count(cell) / counts.unitTotal(unit);
      }
      compositions[cluster] = CompositionMean.normalise(own);
    }
    return compositions;
  }

  /**
   * Turns compositions of tokens into those of clumps, by counting one clump to a cell. Taken as
   * they are, they would start a chain with far too many clumps, which take over a thousand
   * iterations to merge.
   */
  static double[][] inClumps(Counts counts, double[][] inTokens) {
    double[] cells = new double[counts.categories()];
    IntStream.range(0, counts.cells()).forEach(cell -> cells[counts.category(cell)]++);
    return Arrays.stream(inTokens)
        .map(
            shares ->
                IntStream.range(0, cells.length)
                    .mapToDouble(
                        category ->
                            shares[category]
                                * (cells[category] + 1)
                                / (counts.categoryTotal(category) + 1))
                    .toArray())
        .map(CompositionMean::normalise)
        .toArray(double[][]::new);
  }
}
