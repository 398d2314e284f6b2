package dev.covlda.internal.predict;

import dev.covlda.Counts;
import dev.covlda.internal.layout.Recounted;
import dev.covlda.internal.math.Streams;
import org.apache.commons.rng.UniformRandomProvider;

/** A table's tokens divided at random. Both parts keep every unit and category, and their names. */
public record TokenSplit(Counts training, Counts heldOut) {
  private static final long STREAM_KEY = 0x73706c6974L;

  /**
   * Holds out each token with the same probability.
   *
   * @param split which of the seed's splits to make
   * @throws IllegalArgumentException unless the probability is above 0 and below 1
   */
  public static TokenSplit of(Counts counts, double probability, long seed, int split) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "hold-out must be above 0 and below 1, such as 0.2, not " + probability);
    }
    UniformRandomProvider random = Streams.of(seed, STREAM_KEY, split);
    int[] kept = new int[counts.cells()];
    int[] held = new int[counts.cells()];
    for (int cell = 0; cell < kept.length; cell++) {
      for (int token = 0; token < counts.count(cell); token++) {
        held[cell] += random.nextDouble() < probability ? 1 : 0;
      }
      kept[cell] = counts.count(cell) - held[cell];
    }
    return new TokenSplit(Recounted.of(counts, kept), Recounted.of(counts, held));
  }
}
