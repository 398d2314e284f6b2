package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.counts.WholeNumbers;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arrays of an HDF5 file, as names, numbers and matrices of counts. */
record Hdf5Arrays(Source source, HdfFile root) {
  /** The cells of a dense matrix that are read at a time. */
  private static final int BLOCK = 1 << 22;

  /** Returns the node at a path, or null. A link may lead to another file, so none is followed. */
  @Nullable Node find(String path) {
    Node node = root;
    for (String name : path.split("/", -1)) {
      node = node instanceof Group group ? group.getChildren().get(name) : null;
      if (node != null && node.isLink()) {
        throw source.error(Names.quote(path) + " is a link. Export the file with its data inside.");
      }
    }
    return node;
  }

  boolean has(String path) {
    return find(path) != null;
  }

  List<String> children(String path) {
    Node node = path.isEmpty() ? root : find(path);
    return node instanceof Group group
        ? group.getChildren().keySet().stream().sorted().toList()
        : List.of();
  }

  @Nullable Object attribute(String path, String name) {
    Attribute attribute = Objects.requireNonNull(find(path)).getAttribute(name);
    return attribute == null || attribute.isEmpty() || attribute.getSize() == 0
        ? null
        : attribute.getData();
  }

  Dataset dataset(String path) {
    if (find(path) instanceof Dataset dataset) {
      return dataset;
    }
    throw source.error("it lacks the array " + Names.quote(path) + ". Export it again.");
  }

  long size(String path) {
    return dataset(path).getSize();
  }

  /** Reads a whole array, once its claimed size is known to be within the limits. */
  Object values(String path) {
    Dataset dataset = dataset(path);
    Limits.require(dataset.getSize(), Limits.CELLS, source.toString(), "values in one array");
    Limits.require(
        dataset.getSizeInBytes(), Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
    Limits.requireMemory(dataset.getSizeInBytes(), source + ": the array " + Names.quote(path));
    if (dataset.getSize() == 0) {
      return new String[0];
    }
    return LzfTexts.recognise(dataset)
        ? LzfTexts.read(dataset, root, source)
        : dataset.getDataFlat();
  }

  List<String> names(String path) {
    Limits.requireShape(size(path), 0, 0, source.toString());
    return Arrays.stream((String[]) values(path)).map(Cells::clean).toList();
  }

  static IntToDoubleFunction numbers(Object values) {
    if (values instanceof int[] ints) {
      return i -> ints[i];
    } else if (values instanceof double[] doubles) {
      return i -> doubles[i];
    } else if (values instanceof float[] floats) {
      return i -> floats[i];
    } else if (values instanceof Number[] boxed) {
      return i -> boxed[i].doubleValue();
    }
    return i -> Array.getDouble(values, i);
  }

  /** Reads a group of data, indices and indptr, which holds the cells of each row together. */
  SparseRows sparse(String group, List<String> rows, List<String> columns) {
    long cells = size(group + "/data");
    Limits.requireShape(rows.size(), columns.size(), cells, source.toString());
    if (size(group + "/indptr") != rows.size() + 1L || size(group + "/indices") != cells) {
      throw source.error(
          "the sizes of the arrays in " + Names.quote(group) + " do not agree. Export it again.");
    }
    int[] first = indices(group + "/indptr", cells + 1);
    int[] column = indices(group + "/indices", columns.size());
    int[] count = new int[column.length];
    IntToDoubleFunction values = numbers(values(group + "/data"));
    Fractions fractions = new Fractions(source);
    int kept = 0;
    int cell = 0;
    for (int row = 0; row < rows.size(); row++) {
      if (first[row] != cell || first[row + 1] < cell || first[rows.size()] != cells) {
        throw source.error(
            Names.quote(group + "/indptr")
                + " does not run from 0 to the number of cells. Export it again.");
      }
      first[row] = kept;
      for (; cell < first[row + 1]; cell++) {
        count[kept] =
            count(values.applyAsDouble(cell), row, column[cell], rows, columns, fractions);
        column[kept] = column[cell];
        kept += count[kept] > 0 ? 1 : 0;
      }
    }
    first[rows.size()] = kept;
    SparseRows matrix = new SparseRows(source, columns.size(), first, column, count);
    matrix.sortRows();
    return fractions.check(matrix);
  }

  /** Reads an array with a cell for each row and column, some rows at a time. */
  SparseRows dense(String path, List<String> rows, List<String> columns) {
    Dataset dataset = dataset(path);
    if (!Arrays.equals(dataset.getDimensions(), new int[] {rows.size(), columns.size()})) {
      throw source.error(
          "the shape of " + Names.quote(path) + " does not match its names. Export it again.");
    }
    Limits.require(
        dataset.getSizeInBytes(), Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
    CellCollector collector = new CellCollector(source);
    Fractions fractions = new Fractions(source);
    for (int row = 0; row < rows.size() && !columns.isEmpty(); ) {
      for (Object line : block(dataset, row)) {
        IntToDoubleFunction values = numbers(line);
        for (int column = 0; column < columns.size(); column++) {
          collector.add(
              row,
              column,
              count(values.applyAsDouble(column), row, column, rows, columns, fractions));
        }
        row++;
      }
    }
    return fractions.check(collector.sorted(rows.size(), columns.size()));
  }

  private static Object[] block(Dataset dataset, int from) {
    int[] shape = dataset.getDimensions();
    int height = Math.min(shape[0] - from, Math.max(1, BLOCK / shape[1]));
    return (Object[])
        (height == shape[0]
            ? dataset.getData()
            : dataset.getData(new long[] {from, 0}, new int[] {height, shape[1]}));
  }

  /** Returns whether the first values of a sparse or dense matrix are all counts. */
  boolean startsWithCounts(String path) {
    Dataset dataset = dataset(find(path) instanceof Group ? path + "/data" : path);
    if (dataset.getSize() == 0) {
      return true;
    }
    Object[] lines;
    if (dataset.getDimensions().length > 1) {
      lines = block(dataset, 0);
    } else {
      lines =
          new Object[] {
            dataset.getSize() <= BLOCK
                ? dataset.getData()
                : dataset.getData(new long[] {0}, new int[] {BLOCK})
          };
    }
    return Stream.of(lines)
        .allMatch(
            line ->
                IntStream.range(0, Array.getLength(line))
                    .mapToDouble(numbers(line))
                    .allMatch(value -> WholeNumbers.of(value) >= 0));
  }

  private int count(
      double value,
      int row,
      int column,
      List<String> rows,
      List<String> columns,
      Fractions fractions) {
    int count = WholeNumbers.of(value);
    return count >= 0
        ? count
        : fractions.count(
            value,
            row,
            column,
            () ->
                new Fractions.Cell(
                    source
                        + ", "
                        + Names.quote(rows.get(row))
                        + ", "
                        + Names.quote(columns.get(column)),
                    Names.number(value)));
  }

  private int[] indices(String path, long bound) {
    IntToDoubleFunction values = numbers(values(path));
    int[] indices = new int[(int) size(path)];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = WholeNumbers.of(values.applyAsDouble(i));
      if (indices[i] < 0 || indices[i] >= bound) {
        throw source.error(
            Names.quote(path) + " has an index out of range at place " + i + ". Export it again.");
      }
    }
    return indices;
  }
}
