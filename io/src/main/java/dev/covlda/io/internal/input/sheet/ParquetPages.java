package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read and unpacked one at a time. */
final class ParquetPages implements PageReader {
  private static final int HEADER_BUFFER = 256;

  private final Source source;
  private final FileChannel file;
  private final ColumnMetaData chunk;
  private long position;
  private long bytesLeft;

  private record Stored(PageHeader header, byte[] bytes) {}

  /** A header does not state its length, so its end is where the parser stopped. */
  private static final class Counted extends BufferedInputStream {
    Counted(InputStream bytes) {
      super(bytes, HEADER_BUFFER);
    }

    int unread() {
      return count - pos;
    }
  }

  ParquetPages(Source source, FileChannel file, ColumnMetaData chunk) {
    this.source = source;
    this.file = file;
    this.chunk = chunk;
    long dictionary = chunk.dictionary_page_offset;
    position =
        dictionary > 0 && dictionary < chunk.data_page_offset ? dictionary : chunk.data_page_offset;
    bytesLeft = chunk.total_uncompressed_size;
  }

  static byte[] bytesAt(FileChannel file, long position, int length) throws IOException {
    if (position < 0 || position + length > file.size()) {
      throw new EOFException();
    }
    return Channels.newInputStream(file.position(position)).readNBytes(length);
  }

  @Override
  public long getTotalValueCount() {
    return chunk.num_values;
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    Stored page = read(true);
    if (page == null) {
      return null;
    }
    var header = page.header.dictionary_page_header;
    if (header.num_values > page.header.uncompressed_page_size) {
      throw new IllegalStateException("more values than bytes");
    }
    return new DictionaryPage(
        unpacked(page, 0), header.num_values, Encoding.valueOf(header.encoding.name()));
  }

  @Override
  public DataPage readPage() {
    Stored page = Objects.requireNonNull(read(false));
    if (page.header.type == PageType.DATA_PAGE) {
      DataPageHeader header = page.header.data_page_header;
      return new DataPageV1(
          unpacked(page, 0),
          header.num_values,
          page.header.uncompressed_page_size,
          null,
          Encoding.valueOf(header.repetition_level_encoding.name()),
          Encoding.valueOf(header.definition_level_encoding.name()),
          Encoding.valueOf(header.encoding.name()));
    }
    DataPageHeaderV2 header = page.header.data_page_header_v2;
    int repetitions = header.repetition_levels_byte_length;
    int levels = repetitions + header.definition_levels_byte_length;
    return DataPageV2.uncompressed(
        header.num_rows,
        header.num_nulls,
        header.num_values,
        BytesInput.from(page.bytes, 0, repetitions),
        BytesInput.from(page.bytes, repetitions, levels - repetitions),
        Encoding.valueOf(header.encoding.name()),
        header.is_compressed
            ? unpacked(page, levels)
            : BytesInput.from(page.bytes, levels, page.bytes.length - levels),
        null);
  }

  /** Reads the next page, unless only a dictionary is wanted and it is none. */
  private @Nullable Stored read(boolean dictionary) {
    try {
      Counted stream = new Counted(Channels.newInputStream(file.position(position)));
      PageHeader header = Util.readPageHeader(stream);
      return dictionary && header.type != PageType.DICTIONARY_PAGE
          ? null
          : stored(header, file.position() - stream.unread());

    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Stored stored(PageHeader header, long start) throws IOException {
    int size = Math.max(header.compressed_page_size, header.uncompressed_page_size);
    Limits.require(size, Limits.PARQUET_PAGE, source.toString(), "bytes in one page");
    bytesLeft -= header.uncompressed_page_size;
    byte[] bytes = bytesAt(file, start, header.compressed_page_size);
    position = start + bytes.length;
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    if (bytesLeft < 0 || (header.isSetCrc() && header.crc != (int) checksum.getValue())) {
      throw new IOException("a page is larger than the footer says, or has the wrong checksum");
    }
    return new Stored(header, bytes);
  }

  /** Unpacks a page from an offset, before which its bytes are plain. */
  private BytesInput unpacked(Stored page, int offset) {
    int packed = page.bytes.length - offset;
    byte[] plain = new byte[page.header.uncompressed_page_size - offset];
    int length =
        plain.length == 0
            ? 0
            : switch (chunk.codec) {
              case UNCOMPRESSED -> {
                System.arraycopy(page.bytes, offset, plain, 0, packed);
                yield packed;
              }
              case GZIP -> gunzip(new ByteArrayInputStream(page.bytes, offset, packed), plain);
              default ->
                  decompressor().decompress(page.bytes, offset, packed, plain, 0, plain.length);
            };
    if (length != plain.length) {
      throw new IllegalStateException("a page is smaller than its header says");
    }
    return BytesInput.from(plain);
  }

  private static int gunzip(InputStream packed, byte[] plain) {
    try (InputStream stream = new GZIPInputStream(packed)) {
      int length = stream.readNBytes(plain, 0, plain.length);
      return stream.read() < 0 ? length : -1;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Decompressor decompressor() {
    return switch (chunk.codec) {
      case SNAPPY -> new SnappyDecompressor();
      case ZSTD -> new ZstdDecompressor();
      case LZ4_RAW -> new Lz4Decompressor();
      default ->
          throw source.error(
              "it is compressed by "
                  + chunk.codec
                  + ". Write it with Snappy, Zstandard, gzip or no compression.");
    };
  }
}
