package dev.covlda.internal.layout;

import dev.covlda.Counts;
import dev.covlda.internal.math.Streams;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * A split that hides whole cells, zeros included. Units and categories are each dealt into folds,
 * and a cell is hidden where its two folds agree, so the hidden zeros never have to be listed.
 *
 * @param hidden the hidden cells that are not zero
 * @param categoriesOfFold each fold's categories
 */
public record HeldOutCells(
    Counts training, Counts hidden, int[] foldOfUnit, int[][] categoriesOfFold) {
  /** Hides one cell in about {@code folds}. With one key, no two turns hide the same cell. */
  public static HeldOutCells of(Counts counts, int folds, long key, int turn) {
    int used = Math.max(2, Math.min(folds, counts.categories()));
    int[] ofUnit = deal(counts.units(), used, Streams.of(key, 0));
    Arrays.setAll(ofUnit, unit -> (ofUnit[unit] + turn) % used);
    int[] ofCategory = deal(counts.categories(), used, Streams.of(key, 1));
    int[] kept = new int[counts.cells()];
    int[] held = new int[counts.cells()];
    for (int unit = 0; unit < ofUnit.length; unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        int[] part = ofUnit[unit] == ofCategory[counts.category(cell)] ? held : kept;
        part[cell] = counts.count(cell);
      }
    }
    int[][] categories = new int[used][];
    Arrays.setAll(
        categories,
        fold ->
            IntStream.range(0, ofCategory.length)
                .filter(each -> ofCategory[each] == fold)
                .toArray());
    return new HeldOutCells(
        Recounted.of(counts, kept), Recounted.of(counts, held), ofUnit, categories);
  }

  private static int[] deal(int size, int folds, UniformRandomProvider random) {
    return ArraySampler.shuffle(random, IntStream.range(0, size).map(at -> at % folds).toArray());
  }
}
