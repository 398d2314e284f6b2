package dev.covlda.io.internal.hdf5;

import dev.covlda.io.internal.output.AtomicFile;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfWritingException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/**
 * Writes an HDF5 file that is also netCDF-4, atomically and in bounded memory.
 *
 * <p>jHDF keeps a dataset in memory until it closes the file. So values are streamed straight to
 * their place, behind a space that jHDF fills with the headers at the end. Names and attributes
 * must be short, and few: users' text belongs in datasets.
 */
public final class Hdf5Writer {
  private static final int HEADER_BYTES = 40 << 10;

  /** Room for a further dataset, and for its part in the headers of its dimensions and group. */
  private static final int DATASET_BYTES = 1 << 10;

  /** Room for the headers of groups that follow the last dataset. */
  private static final int HEADER_SLACK = 4 << 10;

  /** What netCDF-4 calls a dimension that has no labels. */
  private static final String BARE_DIMENSION =
      "This is a netCDF dimension but not a netCDF variable.";

  private final WritableHdfFile file;
  private final DataArea area;
  private final List<Variable> variables = new ArrayList<>();
  private final IdentityHashMap<List<String>, TextHeaps> storedTexts = new IdentityHashMap<>();
  private final int headerLimit;
  private int dimensionCount;

  private Hdf5Writer(WritableHdfFile file, DataArea area, int headerLimit) {
    this.headerLimit = headerLimit;
    this.file = file;
    this.area = area;
  }

  public static void write(
      Path path, Map<String, Object> attributes, Consumer<Hdf5Writer> content) {
    write(path, attributes, 0, content);
  }

  /** Writes a file that has room for so many datasets beyond the fifty or so that any has. */
  public static void write(
      Path path, Map<String, Object> attributes, int moreDatasets, Consumer<Hdf5Writer> content) {
    int headerBytes = HEADER_BYTES + moreDatasets * DATASET_BYTES;
    AtomicFile.write(
        path,
        temporary -> {
          try (FileChannel channel =
              FileChannel.open(
                  temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            DataArea area = new DataArea(channel);
            area.append(DataArea.buffer(headerBytes));
            Hdf5Writer writer;
            try (WritableHdfFile file = HdfFile.write(temporary)) {
              attributes.forEach(file::putAttribute);
              writer = new Hdf5Writer(file, area, headerBytes - HEADER_SLACK);
              content.accept(writer);
            }
            writer.variables.forEach(variable -> variable.writeHeader(area));
          } catch (HdfWritingException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
          }
        });
  }

  public Group group(String name) {
    return new Group(file.putGroup(name));
  }

  /** A group, whose arrays use its own dimensions. */
  public final class Group {
    private final WritableGroup group;

    private Group(WritableGroup group) {
      this.group = group;
    }

    /** Adds a dimension labelled with text. */
    public Variable dimension(String name, List<String> labels) {
      Variable variable = add(name, EncodedType.text(), labels.size());
      fill(variable, labels);
      return variable.asDimension(dimensionCount++, name);
    }

    /** Adds a dimension labelled with whole numbers. */
    public Variable dimension(String name, int length, IntToDoubleFunction labels) {
      Variable variable = add(name, NumberType.INT32.dataType(), length);
      new ArrayWriter(variable, NumberType.INT32, area).put(length, labels);
      return variable.asDimension(dimensionCount++, name);
    }

    /** Adds a dimension without labels. A dataset that is not empty must follow it. */
    public Variable dimension(String name, long length) {
      Variable variable = add(name, new FixedPoint(1), length);
      // h5dump fails on a dataset without storage, so it gets a hole, which reads as zeros.
      variable.reserve(area);
      return variable.asDimension(
          dimensionCount++, String.format(Locale.ROOT, "%s%10d", BARE_DIMENSION, length));
    }

    public ArrayWriter array(String name, NumberType type, Variable... dimensions) {
      return new ArrayWriter(add(name, type.dataType(), List.of(dimensions)), type, area);
    }

    public void texts(String name, Variable dimension, List<String> texts) {
      fill(add(name, EncodedType.text(), List.of(dimension)), texts);
    }

    public void text(String name, String text) {
      fill(add(name, EncodedType.text()), List.of(text));
    }

    private void fill(Variable variable, List<String> texts) {
      storedTexts.computeIfAbsent(texts, each -> new TextHeaps(each, area)).fill(variable);
    }

    private Variable add(String name, DataType type, List<Variable> dimensions) {
      Variable variable =
          add(name, type, dimensions.stream().mapToLong(Variable::elements).toArray());
      variable.attach(dimensions, area);
      return variable;
    }

    private Variable add(String name, DataType type, long... shape) {
      Variable variable = new Variable(group, headerLimit, name, type, shape);
      variables.add(variable);
      return variable;
    }
  }
}
