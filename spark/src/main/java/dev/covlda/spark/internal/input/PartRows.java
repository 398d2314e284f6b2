package dev.covlda.spark.internal.input;

import dev.covlda.Design;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some units' names, covariates and total counts. */
record PartRows(List<String> names, List<Column> columns, int[] totals) implements Serializable {
  CovariateTable table() {
    return new CovariateTable(names, columns);
  }

  /** Codes the units. A coding travels as its JSON. */
  Design design(String coding) {
    return DesignCoding.fromJson(coding).apply(table(), totals);
  }

  PartRows select(int[] units) {
    CovariateTable selected = table().select(units);
    return new PartRows(
        selected.unitNames(),
        selected.columns(),
        IntStream.of(units).map(unit -> totals[unit]).toArray());
  }

  static PartRows join(List<PartRows> parts) {
    return new PartRows(
        parts.stream().flatMap(part -> part.names.stream()).toList(),
        IntStream.range(0, parts.get(0).columns.size())
            .mapToObj(at -> joinColumn(parts.stream().map(part -> part.columns.get(at)).toList()))
            .toList(),
        parts.stream().flatMapToInt(part -> IntStream.of(part.totals)).toArray());
  }

  private static Column joinColumn(List<Column> parts) {
    return new Column(
        parts.get(0).name(),
        parts.get(0).kind(),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.numbers())).toArray(),
        parts.stream().flatMap(part -> part.texts().stream()).toList());
  }
}
