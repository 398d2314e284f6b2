package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Streams the plain columns of a Parquet file: first their names, then the rows. Apache's own file
 * reader needs Hadoop, so this one hands the pages to Apache's decoders itself.
 */
public final class Parquet implements Grid {
  /** The footer's length, and the magic word again. */
  private static final int TAIL = 8;

  private static final String PANDAS_INDEX = "__index_level_0__";

  private final Source source;
  private final FileChannel file;
  private final List<Leaf> leaves = new ArrayList<>();
  private final Iterator<RowGroup> groups;
  private List<ParquetColumn> columns = List.of();
  private long rowsLeft;
  private long number;

  /** A plain column, and its place among the chunks of a row group. */
  private record Leaf(SchemaElement element, int chunk) {
    String name() {
      return element.name.equals(PANDAS_INDEX) ? "" : element.name;
    }
  }

  private Parquet(Source source) {
    this.source = source;
    try {
      FileChannel opened = FileChannel.open(source.seekable());
      source.reading().atEnd(() -> source.close(opened));
      file = opened;
      FileMetaData footer = readFooter();
      findLeaves(footer.schema);
      checkSizes(footer);
      groups = footer.row_groups.iterator();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a file, or a folder of parts. */
  public static Grid open(Source source) {
    if (!source.parts().isEmpty()) {
      return new ParquetParts(source);
    }
    Damage damage = new Damage(source, "Parquet file", "Copy or export it again.");
    return damage.guardRows(damage.guard(() -> new Parquet(source)));
  }

  private FileMetaData readFooter() throws IOException {
    ByteBuffer tail = ByteBuffer.wrap(ParquetPages.bytesAt(file, file.size() - TAIL, TAIL));
    int length = tail.order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!StandardCharsets.ISO_8859_1.decode(tail).toString().equals("PAR1")) {
      throw new IOException("no footer");
    }
    Limits.require(
        Math.min(length, file.size()),
        Limits.PARQUET_PAGE,
        source.toString(),
        "bytes in the footer");
    byte[] footer = ParquetPages.bytesAt(file, file.size() - TAIL - length, length);
    // No list or string in the footer can be longer than the footer.
    return Util.readFileMetaData(new ByteArrayInputStream(footer), length);
  }

  /** The schema is a tree in depth-first order, and each of its leaves has a chunk. */
  private void findLeaves(List<SchemaElement> schema) {
    List<String> nested = new ArrayList<>();
    int chunk = 0;
    long inside = 0;
    for (SchemaElement element : schema.subList(1, schema.size())) {
      boolean leaf = element.num_children == 0;
      if (inside > 0) {
        inside--;
      } else if (leaf && element.repetition_type != FieldRepetitionType.REPEATED) {
        leaves.add(element.name.equals(PANDAS_INDEX) ? 0 : leaves.size(), new Leaf(element, chunk));
      } else {
        nested.add(element.name);
      }
      inside += element.num_children;
      chunk += leaf ? 1 : 0;
    }
    if (leaves.isEmpty()) {
      throw source.error("it has no column of plain values. Export it as a flat table.");
    } else if (!nested.isEmpty()) {
      source.note("left out " + Names.some(nested) + ", whose cells are lists or records.");
    }
  }

  /** A few bytes can claim any number of equal values, so each counts as a byte unpacked. */
  private void checkSizes(FileMetaData footer) {
    double bytes = 0;
    long rows = 0;
    for (RowGroup group : footer.row_groups) {
      rows += group.num_rows;
      for (Leaf leaf : leaves) {
        ColumnMetaData chunk = group.columns.get(leaf.chunk).meta_data;
        if (chunk.num_values != group.num_rows
            || group.num_rows < 0
            || chunk.type != leaf.element.type) {
          throw new IllegalStateException("a chunk does not suit its row group");
        }
        bytes += Math.max(chunk.total_uncompressed_size, chunk.num_values);
      }
    }
    Limits.require((long) bytes, Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
    if (rows != footer.num_rows) {
      throw new IllegalStateException("the row groups do not add up");
    }
  }

  @Override
  public @Nullable Line next() {
    if (number == 0) {
      return new Line(number++, leaves.stream().map(Leaf::name).toList());
    }
    while (rowsLeft == 0) {
      if (!groups.hasNext()) {
        // A table may have more parts than a process can keep open.
        source.close(file);
        return null;
      }
      RowGroup group = groups.next();
      rowsLeft = group.num_rows;
      if (rowsLeft > 0) {
        columns =
            leaves.stream()
                .map(
                    leaf ->
                        new ParquetColumn(
                            leaf.element,
                            new ParquetPages(
                                source, file, group.columns.get(leaf.chunk).meta_data)))
                .toList();
      }
    }
    rowsLeft--;
    return new Line(number++, columns.stream().map(ParquetColumn::next).toList());
  }
}
