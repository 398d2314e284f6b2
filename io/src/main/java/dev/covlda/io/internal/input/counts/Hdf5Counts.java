package dev.covlda.io.internal.input.counts;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Reads BIOM 2 and Cell Ranger's HDF5 matrix. Both hold each unit's cells together. */
final class Hdf5Counts {
  private final Source source;
  private final HdfFile file;

  private Hdf5Counts(Source source, HdfFile file) {
    this.source = source;
    this.file = file;
  }

  static RawCounts read(Source source) {
    try (HdfFile file = new HdfFile(source.seekable())) {
      Set<String> groups = file.getChildren().keySet();
      Hdf5Counts reader = new Hdf5Counts(source, file);
      if (groups.contains("sample") && groups.contains("observation")) {
        return reader.read("sample/matrix/", "sample/ids", "observation/ids");
      } else if (groups.contains("matrix")) {
        return reader.read("matrix/", "matrix/barcodes", "matrix/features/name");
      }
      throw source.error(
          "this is HDF5, but neither a BIOM table nor a 10x matrix. It holds "
              + Names.some(List.copyOf(groups))
              + ".");
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InputException(
          source + ": the HDF5 file is cut short or damaged. Copy or export it again.", e);
    }
  }

  private RawCounts read(String matrix, String unitIds, String categoryIds) {
    long cells = size(matrix + "data");
    Limits.requireShape(size(unitIds), size(categoryIds), cells, source.toString());
    if (size(matrix + "indptr") != size(unitIds) + 1 || size(matrix + "indices") != cells) {
      throw source.error(
          "the sizes of the arrays in " + matrix + " do not agree. Export it again.");
    }
    List<String> units = Labels.distinct(names(unitIds), source);
    List<String> categories = Labels.madeDistinct(names(categoryIds), source);
    int[] first = indices(matrix + "indptr", cells + 1);
    int[] category = indices(matrix + "indices", categories.size());
    int[] count = new int[category.length];
    IntToDoubleFunction values = numbers(matrix + "data");
    int kept = 0;
    int cell = 0;
    for (int unit = 0; unit < units.size(); unit++) {
      if (first[unit] != cell || first[unit + 1] < cell || first[units.size()] != cells) {
        throw source.error(
            matrix + "indptr does not run from 0 to the number of cells. Export it again.");
      }
      first[unit] = kept;
      for (; cell < first[unit + 1]; cell++) {
        double value = values.applyAsDouble(cell);
        count[kept] = WholeNumbers.of(value);
        if (count[kept] < 0) {
          throw source.error(
              (Names.quote(units.get(unit))
                      + ", "
                      + Names.quote(categories.get(category[cell]))
                      + ": ")
                  + WholeNumbers.sparseProblem(Names.number(value), value));
        }
        category[kept] = category[cell];
        kept += count[kept] > 0 ? 1 : 0;
      }
    }
    first[units.size()] = kept;
    SparseRows rows = new SparseRows(source, categories.size(), first, category, count);
    rows.sortRows();
    return new RawCounts(
        source, rows, Axis.named(units), Axis.named(categories), RawCounts.Units.ALWAYS_ROWS);
  }

  private long size(String path) {
    return file.getDatasetByPath(path).getSize();
  }

  private List<String> names(String path) {
    return size(path) == 0
        ? List.of()
        : Arrays.stream((String[]) file.getDatasetByPath(path).getData())
            .map(Cells::clean)
            .toList();
  }

  private int[] indices(String path, long bound) {
    IntToDoubleFunction values = numbers(path);
    int[] indices = new int[(int) size(path)];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = WholeNumbers.of(values.applyAsDouble(i));
      if (indices[i] < 0 || indices[i] >= bound) {
        throw source.error(
            path + " has an index out of range at place " + i + ". Export it again.");
      }
    }
    return indices;
  }

  private IntToDoubleFunction numbers(String path) {
    Dataset dataset = file.getDatasetByPath(path);
    Object values = dataset.getSize() == 0 ? new int[0] : dataset.getData();
    if (values instanceof int[] ints) {
      return i -> ints[i];
    } else if (values instanceof double[] doubles) {
      return i -> doubles[i];
    } else if (values instanceof Number[] boxed) {
      return i -> boxed[i].doubleValue();
    }
    return i -> Array.getDouble(values, i);
  }
}
