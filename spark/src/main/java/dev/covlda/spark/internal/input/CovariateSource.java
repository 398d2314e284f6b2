package dev.covlda.spark.internal.input;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Column.Kind;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.spark.internal.cluster.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Covariates with a row for each unit, typed by what the whole of each column holds. */
final class CovariateSource {
  private final Source source;
  private final List<String> names;

  /** The id, and then each covariate as text. */
  private final Dataset<Row> rows;

  private final ColumnSurvey[] surveys;

  /** The id column stays a covariate if the formula names it. */
  CovariateSource(Source source, @Nullable String idColumn, String unitColumn, List<String> named) {
    this.source = source;
    int id = idColumn == null ? findIds(unitColumn) : source.require(idColumn);
    List<String> header = source.header();
    int[] kept =
        IntStream.range(0, header.size())
            .filter(column -> column != id || Names.indexOf(named, header.get(id)) >= 0)
            .toArray();
    names = Names.select(header, kept);
    List<Column> columns = new ArrayList<>(List.of(source.ids(id).as("unit")));
    IntStream.of(kept).forEach(column -> columns.add(source.text(column)));
    rows = source.rows().select(columns.toArray(Column[]::new));
    if (rows.isEmpty()) {
      throw source.error("it has no rows.");
    }
    int width = kept.length;
    surveys =
        Bytes.read(
            rows.javaRDD()
                .mapPartitions(part -> List.of(Bytes.of(survey(part, width))).iterator())
                .treeReduce((one, other) -> Bytes.merge(CovariateSource::merge, one, other)));
  }

  private int findIds(String unitColumn) {
    int same = Names.indexOf(source.header(), unitColumn);
    if (same < 0 && (source.header().isEmpty() || !Cells.isIdName(source.header().get(0)))) {
      throw source.error(
          "which column holds the units' ids? Name it with --covariate-id-column. On Spark, rows are never matched by their order.");
    }
    return Math.max(0, same);
  }

  private static ColumnSurvey[] survey(Iterator<Row> rows, int width) {
    ColumnSurvey[] surveys = new ColumnSurvey[width];
    Arrays.setAll(surveys, column -> new ColumnSurvey());
    rows.forEachRemaining(
        row -> {
          String unit = Source.clean(row.getString(0));
          for (int column = 0; column < width; column++) {
            surveys[column].add(unit, Source.clean(row.getString(column + 1)));
          }
        });
    return surveys;
  }

  private static ColumnSurvey[] merge(ColumnSurvey[] one, ColumnSurvey[] other) {
    for (int column = 0; column < one.length; column++) {
      one[column].add(other[column]);
    }
    return one;
  }

  /** Returns the columns that stand for "every covariate". */
  List<String> suitableColumns() {
    return IntStream.range(0, surveys.length)
        .filter(column -> surveys[column].unsuitable(names.get(column)) == null)
        .mapToObj(names::get)
        .toList();
  }

  void noteUnsuitable(Consumer<String> notes) {
    for (int column = 0; column < surveys.length; column++) {
      String why = surveys[column].unsuitable(names.get(column));
      if (why != null) {
        notes.accept(
            source.name()
                + ": left out the column "
                + Names.quote(names.get(column))
                + ", which "
                + why
                + ".");
      }
    }
  }

  /** Checks the columns that a formula uses, and returns them. */
  int[] check(Formula formula, Consumer<String> notes) {
    formula.removedNames().forEach(name -> Names.require(names, name, source.name()));
    int[] used =
        formula.variables().stream()
            .mapToInt(name -> Names.require(names, name, source.name()))
            .toArray();
    for (int at = 0; at < used.length; at++) {
      String name = names.get(used[at]);
      String problem = surveys[used[at]].problem();
      if (problem != null && !formula.makesFactorOf(formula.variables().get(at))) {
        throw new InputException(source.name() + ", column " + Names.quote(name) + ", " + problem);
      }
      if (surveys[used[at]].typing(name).kind() == Kind.DATE) {
        notes.accept(
            source.name()
                + ": read the dates in "
                + Names.quote(name)
                + " as days since 1970-01-01.");
      }
    }
    return used;
  }

  List<ColumnSurvey.Typing> typings() {
    return IntStream.range(0, surveys.length)
        .mapToObj(column -> surveys[column].typing(names.get(column)))
        .toList();
  }

  /** Returns the rows, partitioned as {@link LongCounts#byUnit} is. */
  JavaRDD<Row> byUnit(int partitions) {
    return rows.repartition(partitions, functions.col("unit")).javaRDD();
  }
}
