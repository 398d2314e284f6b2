package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.FeatureTypes;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.sheet.Grid;
import dev.covlda.io.internal.input.sheet.Spelling;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Declared;
import dev.covlda.io.internal.input.table.Table;
import io.jhdf.api.Group;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads AnnData's h5ad, from version 0.7 on: raw counts from one of its matrices, and obs. */
final class AnnData {
  private static final Pattern COUNTS_LAYER = Pattern.compile("(?i)(raw|umi)?_?counts?");

  private final Hdf5Arrays file;
  private final Source source;

  private AnnData(Hdf5Arrays file) {
    this.file = file;
    source = file.source();
  }

  static RawCounts read(Hdf5Arrays file) {
    return new AnnData(file).read();
  }

  private RawCounts read() {
    if (!(file.find("obs") instanceof Group)) {
      throw source.error(
          "it was written by anndata 0.6 or before. Read it and write it again with a later one.");
    }
    Map<String, String> matrices = new LinkedHashMap<>();
    matrices.put("X", "X");
    matrices.put("raw", "raw/X");
    file.children("layers")
        .forEach(
            layer ->
                matrices.put(
                    matrices.containsKey(layer) ? "layers/" + layer : layer, "layers/" + layer));
    matrices.values().removeIf(path -> !file.has(path));
    String path = Objects.requireNonNull(matrices.get(chooseMatrix(matrices)));
    String genes = path.equals("raw/X") ? "raw/var" : "var";
    List<String> units = Labels.distinct(index("obs"), source);
    List<String> names = index(genes);
    RawCounts counts =
        new RawCounts(
            source,
            matrix(path, units, names),
            Axis.named(units),
            Axis.named(names),
            RawCounts.Units.ALWAYS_ROWS,
            covariates(units));
    return FeatureTypes.nameColumns(
        counts,
        names,
        file.has(genes + "/feature_types") ? column(genes, "feature_types") : List.of());
  }

  /** X is often normalised, with the counts kept in raw or in a layer. */
  private String chooseMatrix(Map<String, String> matrices) {
    List<String> all = List.copyOf(matrices.keySet());
    if (all.isEmpty()) {
      throw source.error("it holds no matrix.");
    } else if (source.reading().settings().layer != null || all.size() == 1) {
      return choose(source, all, "the matrices");
    }
    List<String> whole =
        all.stream()
            .filter(name -> file.startsWithCounts(Objects.requireNonNull(matrices.get(name))))
            .toList();
    List<String> named =
        whole.stream().filter(name -> COUNTS_LAYER.matcher(name).matches()).toList();
    String chosen;
    if (whole.isEmpty()) {
      throw source.error(
          "none of its matrices, "
              + Names.some(all, 20)
              + ", holds whole numbers from 0 up. If one holds estimated counts, name it with --layer and give --round.");
    } else if (whole.contains("X")) {
      chosen = "X";
    } else {
      chosen = choose(source, named.isEmpty() ? whole : named, "counts in each of");
    }
    source.note(
        "took the counts from "
            + Names.quote(chosen)
            + " of "
            + Names.some(all)
            + ". --layer chooses another.");
    return chosen;
  }

  /** Returns the matrix that --layer names, or the only one. */
  static String choose(Source source, List<String> names, String what) {
    source.reading().heed("--layer");
    String layer = source.reading().settings().layer;
    int index = layer == null ? (names.size() == 1 ? 0 : -1) : Names.indexOf(names, layer);
    if (index < 0) {
      throw source.error(
          "it holds " + what + " " + Names.some(names, 20) + ". Choose one of these with --layer.");
    }
    return names.get(index);
  }

  private SparseRows matrix(String path, List<String> units, List<String> genes) {
    if (!(file.find(path) instanceof Group)) {
      return file.dense(path, units, genes);
    }
    Object encoding = file.attribute(path, "encoding-type");
    if ("csr_matrix".equals(encoding)) {
      return file.sparse(path, units, genes);
    } else if (!"csc_matrix".equals(encoding)) {
      throw source.error(
          Names.quote(path) + " is not an array, a csr_matrix or a csc_matrix. Export it again.");
    }
    SparseRows cells = file.sparse(path, genes, units);
    cells.transpose();
    return cells;
  }

  private List<String> index(String frame) {
    return column(frame, String.valueOf(file.attribute(frame, "_index")));
  }

  private @Nullable RawCovariates covariates(List<String> units) {
    List<String> names =
        file.attribute("obs", "column-order") instanceof String[] order
            ? List.of(order)
            : List.of();
    if (names.isEmpty() || units.isEmpty()) {
      return null;
    }
    List<List<String>> columns = new ArrayList<>(List.of(units));
    Map<Integer, Declared> declared = new HashMap<>();
    for (String name : names) {
      if (levelsPath("obs", name) != null) {
        declared.put(columns.size(), Declared.LEVELS);
      }
      columns.add(column("obs", name));
    }
    Iterator<Grid.Line> lines =
        IntStream.rangeClosed(0, units.size())
            .mapToObj(
                row ->
                    new Grid.Line(
                        row,
                        row == 0
                            ? Stream.concat(Stream.of(""), names.stream()).toList()
                            : columns.stream().map(column -> column.get(row - 1)).toList()))
            .iterator();
    RawCovariates covariates =
        RawCovariates.read(
            Table.ofColumns(source, () -> lines.hasNext() ? lines.next() : null, declared));
    if (covariates.rows() != units.size() || units.contains("")) {
      throw source.error("a row of obs has no name. Give each cell one.");
    }
    return covariates.without(0);
  }

  /** Returns where a categorical column keeps its levels, as of 0.8 or in 0.7; else null. */
  private @Nullable String levelsPath(String frame, String name) {
    return Stream.of(frame + "/" + name + "/categories", frame + "/__categories/" + name)
        .filter(file::has)
        .findFirst()
        .orElse(null);
  }

  /** Spells a column of a data frame, with a blank where a value is missing. */
  private List<String> column(String frame, String name) {
    String path = frame + "/" + name;
    String levelsPath = levelsPath(frame, name);
    if (levelsPath == null) {
      return cells(path);
    }
    List<String> levels = cells(levelsPath);
    String codes = file.has(path + "/codes") ? path + "/codes" : path;
    return IntStream.range(0, (int) file.size(codes))
        .mapToDouble(Hdf5Arrays.numbers(file.values(codes)))
        .mapToObj(code -> code < 0 ? "" : levels.get((int) code))
        .toList();
  }

  private List<String> cells(String path) {
    if (file.has(path + "/mask")) {
      List<String> values = cells(path + "/values");
      List<String> mask = cells(path + "/mask");
      return IntStream.range(0, values.size())
          .mapToObj(i -> mask.get(i).matches("(?i)true|1") ? "" : values.get(i))
          .toList();
    }
    Limits.requireShape(file.size(path), 0, 0, source.toString());
    Object values = file.values(path);
    return IntStream.range(0, Array.getLength(values))
        .mapToObj(i -> spell(Array.get(values, i)))
        .toList();
  }

  private static String spell(Object value) {
    if (value instanceof Float single) {
      return Spelling.single(single);
    }
    return value instanceof Double number ? Spelling.number(number) : Cells.clean(value.toString());
  }
}
