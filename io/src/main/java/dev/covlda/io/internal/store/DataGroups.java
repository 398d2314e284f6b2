package dev.covlda.io.internal.store;

import static dev.covlda.io.internal.hdf5.NumberType.FLOAT64;
import static dev.covlda.io.internal.hdf5.NumberType.INT32;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.settings.Forms;
import dev.covlda.io.internal.hdf5.ArrayReader;
import dev.covlda.io.internal.hdf5.ArrayWriter;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.hdf5.NumberType;
import dev.covlda.io.internal.hdf5.Variable;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** The groups of fit.h5 that hold what was fitted: counts, design and covariates. */
final class DataGroups {
  private DataGroups() {}

  static void write(Hdf5Writer file, Counts counts, Design design, CovariateTable covariates) {
    writeCounts(file.group("observed_data"), counts);
    writeDesign(file.group("constant_data"), design, counts.unitNames());
    RandomTermsGroup.write(file, design.randomTerms(), counts.unitNames());
    if (!covariates.columns().isEmpty()) {
      writeCovariates(file.group("covariates"), covariates.columns(), counts.unitNames());
    }
  }

  private static void writeCounts(Hdf5Writer.Group group, Counts counts) {
    Variable unit = group.dimension("unit", counts.unitNames());
    group.dimension("category", counts.categoryNames());
    int cells = counts.cells();
    Variable cell = group.dimension("cell", cells);
    int largest = IntStream.range(0, cells).map(counts::count).max().orElse(0);
    group.array("first_cell", INT32, unit).put(counts.units(), counts::firstCell);
    int bounds = counts.units() + 1;
    group
        .array("indptr", INT32, group.dimension("unit_bound", bounds))
        .put(bounds, counts::firstCell);
    group
        .array("category_index", NumberType.forCounts(counts.categories()), cell)
        .put(cells, counts::category);
    group.array("count", NumberType.forCounts(largest), cell).put(cells, counts::count);
  }

  static Counts readCounts(Hdf5Reader file) {
    List<String> units = file.texts("observed_data/unit");
    List<String> categories = file.texts("observed_data/category");
    int[] count = file.array("observed_data/count").ints();
    int[] firstCell =
        Arrays.copyOf(file.array("observed_data/first_cell").ints(), units.size() + 1);
    firstCell[units.size()] = count.length;
    int[] category = file.array("observed_data/category_index").ints();
    return Counts.wrapSparse(categories.size(), firstCell, category, count)
        .withNames(units, categories);
  }

  private static void writeDesign(Hdf5Writer.Group group, Design design, List<String> unitNames) {
    Variable unit = group.dimension("unit", unitNames);
    ArrayWriter values =
        group.array("design", FLOAT64, group.dimension("term", design.terms()), unit);
    for (int term = 0; term < design.terms().size(); term++) {
      for (int row = 0; row < design.units(); row++) {
        values.put(design.value(row, term));
      }
    }
    group.array("offset", FLOAT64, unit).put(design.units(), design::offset);
  }

  static Design readDesign(Hdf5Reader file) {
    double[][] columns = rows(file.array("constant_data/design"));
    Design design =
        Design.ofColumns(file.texts("constant_data/term"), columns)
            .withOffset(file.array("constant_data/offset").doubles(0, columns[0].length));
    for (RandomTerm term : RandomTermsGroup.read(file)) {
      design = design.with(term);
    }
    return design;
  }

  /** Users' names are labels, never names of datasets. A text is stored as its place in a list. */
  private static void writeCovariates(
      Hdf5Writer.Group group, List<Column> columns, List<String> unitNames) {
    Variable column = group.dimension("column", columns.stream().map(Column::name).toList());
    group.texts("kind", column, columns.stream().map(each -> Forms.word(each.kind())).toList());
    ArrayWriter values = group.array("value", FLOAT64, column, group.dimension("unit", unitNames));
    Map<String, Integer> places = new LinkedHashMap<>(Map.of("", 0));
    for (Column each : columns) {
      if (each.isNumeric()) {
        values.put(each.size(), unit -> each.numbers()[unit]);
      } else {
        each.texts()
            .forEach(text -> values.put(places.computeIfAbsent(text, key -> places.size())));
      }
    }
    group.dimension("text", List.copyOf(places.keySet()));
  }

  static CovariateTable readCovariates(Hdf5Reader file, List<String> unitNames) {
    List<Column> columns = new ArrayList<>();
    if (file.hasGroup("covariates")) {
      List<String> names = file.texts("covariates/column");
      List<String> kinds = file.texts("covariates/kind");
      List<String> texts = file.texts("covariates/text");
      double[][] values = rows(file.array("covariates/value"));
      for (int index = 0; index < names.size(); index++) {
        Column.Kind kind = Column.Kind.valueOf(kinds.get(index).toUpperCase(Locale.ROOT));
        columns.add(
            kind == Column.Kind.TEXT
                ? Column.ofTexts(
                    names.get(index),
                    Arrays.stream(values[index]).mapToObj(place -> texts.get((int) place)).toList())
                : new Column(names.get(index), kind, values[index], List.of()));
      }
    }
    return new CovariateTable(unitNames, columns);
  }

  static double[][] rows(ArrayReader matrix) {
    int width = matrix.length(1);
    double[][] rows = new double[matrix.length(0)][];
    Arrays.setAll(rows, row -> matrix.doubles((long) row * width, width));
    return rows;
  }
}
