package dev.covlda.internal.result;

import dev.covlda.Counts;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The totals of a table, which may be too large for one machine.
 *
 * @param cells those that are not zero
 * @param unusedCategories those without a token
 */
public record TableSize(long units, long cells, long tokens, Set<Integer> unusedCategories) {
  public static TableSize of(Counts counts) {
    return new TableSize(
        counts.units(),
        counts.cells(),
        counts.tokens(),
        IntStream.range(0, counts.categories())
            .filter(category -> counts.categoryTotal(category) == 0)
            .boxed()
            .collect(Collectors.toSet()));
  }
}
