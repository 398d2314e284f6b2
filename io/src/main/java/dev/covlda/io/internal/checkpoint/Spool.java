package dev.covlda.io.internal.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.output.Positional;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * An append-only file of records, each followed by the CRC-32C of its bytes and its index. It has
 * no header: the checkpoint that counts its records also gives their size and format version.
 */
final class Spool implements RunStore.Series, Closeable {
  /**
   * What a checkpoint knows of a spool.
   *
   * @param digest a hash of the records' checksums, which tells this spool from another run's
   */
  record Mark(int recordBytes, long size, long digest) {}

  private static final int SCAN_BYTES = 1 << 16;

  private final Path path;
  private final FileChannel channel;
  private final int recordBytes;
  private long size;
  private long digest;
  private long syncedSize;

  private Spool(Path path, FileChannel channel, Mark mark) {
    this.path = path;
    this.channel = channel;
    recordBytes = mark.recordBytes;
    size = mark.size;
    digest = mark.digest;
    syncedSize = size;
  }

  static Spool create(Path path, int recordBytes) throws IOException {
    FileChannel channel = FileChannel.open(path, CREATE, TRUNCATE_EXISTING, READ, WRITE);
    return new Spool(path, channel, new Mark(recordBytes, 0, 0));
  }

  /** Opens the records up to a mark, having checked every one. */
  static Spool open(Path path, Mark mark, boolean writable) throws IOException {
    FileChannel channel;
    try {
      channel = writable ? FileChannel.open(path, READ, WRITE) : FileChannel.open(path, READ);
    } catch (NoSuchFileException e) {
      throw new DamageException(path, "is missing");
    }
    Spool spool = new Spool(path, channel, mark);
    try {
      spool.verify();
      return spool;
    } catch (IOException e) {
      channel.close();
      throw e instanceof EOFException ? new DamageException(path, "is cut short") : e;
    }
  }

  private void verify() throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(Math.max(1, Math.min(recordBytes, SCAN_BYTES)));
    long found = 0;
    for (long index = 0; index < size; index++) {
      CRC32C checksum = new CRC32C();
      for (int done = 0; done < recordBytes; done += piece.limit()) {
        piece.clear().limit(Math.min(piece.capacity(), recordBytes - done));
        Positional.read(channel, piece, offset(index) + done);
        checksum.update(piece.flip());
      }
      found = extend(found, check(index, checksum));
    }
    if (found != digest) {
      throw new DamageException(path, "belongs to another run");
    }
  }

  /** Drops whatever was appended after the mark. */
  void windBack() throws IOException {
    channel.truncate(offset(size));
  }

  void sync() {
    try {
      if (syncedSize != size) {
        channel.force(false);
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", path, e);
    }
    syncedSize = size;
  }

  Mark mark() {
    return new Mark(recordBytes, size, digest);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void append(ByteBuffer record) {
    requireOneRecord(record);
    CRC32C checksum = new CRC32C();
    checksum.update(record.duplicate());
    int sealed = seal(checksum, size);
    try {
      Positional.write(channel, record, offset(size));
      ByteBuffer trailer = ByteBuffer.allocate(Integer.BYTES).putInt(0, sealed);
      Positional.write(channel, trailer, offset(size) + recordBytes);
    } catch (IOException e) {
      throw FileErrors.cannot("write", path, e);
    }
    digest = extend(digest, sealed);
    size++;
  }

  @Override
  public void read(long index, ByteBuffer record) {
    requireOneRecord(record);
    ByteBuffer filled = record.duplicate();
    try {
      Positional.read(channel, record, offset(Objects.checkIndex(index, size)));
      CRC32C checksum = new CRC32C();
      checksum.update(filled);
      check(index, checksum);
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  private int check(long index, CRC32C checksum) throws IOException {
    ByteBuffer stored = ByteBuffer.allocate(Integer.BYTES);
    Positional.read(channel, stored, offset(index) + recordBytes);
    if (stored.getInt(0) != seal(checksum, index)) {
      throw new DamageException(path, "is damaged at record " + (index + 1));
    }
    return stored.getInt(0);
  }

  private static int seal(CRC32C checksum, long index) {
    checksum.update(ByteBuffer.allocate(Long.BYTES).putLong(0, index));
    return (int) checksum.getValue();
  }

  private static long extend(long digest, int checksum) {
    return digest * 1_000_003 + checksum;
  }

  private long offset(long index) {
    return index * (recordBytes + (long) Integer.BYTES);
  }

  private void requireOneRecord(ByteBuffer record) {
    if (record.remaining() != recordBytes) {
      throw new IllegalStateException(path + " has records of " + recordBytes + " bytes");
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
