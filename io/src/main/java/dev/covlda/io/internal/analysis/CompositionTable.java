package dev.covlda.io.internal.analysis;

import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.NumberTable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Named compositions, ours or another tool's.
 *
 * @param weights {@code [cluster][category]}, on any scale that keeps their order
 */
public record CompositionTable(List<String> clusters, List<String> categories, double[][] weights) {
  public static CompositionTable of(FitResult fit) {
    return new CompositionTable(
        Names.numbered(1, fit.clusters()), fit.counts().categoryNames(), fit.means().composition());
  }

  /** Takes a table either way round: its categories are on the side that names more known ones. */
  public static CompositionTable of(NumberTable table, List<String> knownCategories) {
    Set<String> known = new HashSet<>(knownCategories);
    long inRows = table.rowNames().stream().filter(known::contains).count();
    long inColumns = table.columnNames().stream().filter(known::contains).count();
    boolean wide = table.columnNames().size() > table.rowNames().size();
    if (inColumns == inRows ? wide : inColumns > inRows) {
      return new CompositionTable(table.rowNames(), table.columnNames(), table.values());
    }
    double[][] weights = new double[table.columnNames().size()][];
    Arrays.setAll(
        weights,
        cluster -> Arrays.stream(table.values()).mapToDouble(row -> row[cluster]).toArray());
    return new CompositionTable(table.columnNames(), table.rowNames(), weights);
  }
}
