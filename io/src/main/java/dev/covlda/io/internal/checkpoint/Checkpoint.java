package dev.covlda.io.internal.checkpoint;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.internal.output.Positional;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * One checkpoint file: a signature, the format version, the marks of its slot's spools, the
 * engine's state, and the CRC-32C of all that. It stays readable while open, even if replaced.
 */
public final class Checkpoint implements Closeable {
  /** Covers the spools too, and the engine's bytes in both. */
  public static final int VERSION = 2;

  /** "COVLDACK" in ASCII. */
  private static final long SIGNATURE = 0x434f564c4441434bL;

  private static final int BUFFER_BYTES = 1 << 16;

  private final Path path;
  private final FileChannel channel;
  private final Map<String, Spool.Mark> marks = new TreeMap<>();

  private Checkpoint(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static void write(Path path, Map<String, Spool.Mark> marks, RunStore.StateWriter state)
      throws IOException {
    CRC32C checksum = new CRC32C();
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                new CheckedOutputStream(Files.newOutputStream(path), checksum), BUFFER_BYTES))) {
      out.writeLong(SIGNATURE);
      out.writeInt(VERSION);
      out.writeInt(marks.size());
      for (Map.Entry<String, Spool.Mark> entry : marks.entrySet()) {
        out.writeUTF(entry.getKey());
        out.writeInt(entry.getValue().recordBytes());
        out.writeLong(entry.getValue().size());
        out.writeLong(entry.getValue().digest());
      }
      state.write(out);
      out.flush();
      out.writeInt((int) checksum.getValue());
    }
  }

  /** Opens a checkpoint, having checked all its bytes. */
  static Checkpoint open(Path path) throws IOException {
    Checkpoint checkpoint = new Checkpoint(path, FileChannel.open(path));
    try {
      checkpoint.verify();
      checkpoint.readHead();
      return checkpoint;
    } catch (IOException | RuntimeException e) {
      checkpoint.close();
      throw e;
    }
  }

  Map<String, Spool.Mark> marks() {
    return marks;
  }

  void read(RunStore.StateReader state) throws IOException {
    state.read(readHead());
  }

  private void verify() throws IOException {
    long length = channel.size() - Integer.BYTES;
    if (length < Long.BYTES + 2 * Integer.BYTES) {
      throw new DamageException(path, "is cut short");
    }
    CRC32C checksum = new CRC32C();
    ByteBuffer piece = ByteBuffer.allocate(BUFFER_BYTES);
    for (long done = 0; done < length; done += piece.limit()) {
      Positional.read(
          channel, piece.clear().limit((int) Math.min(BUFFER_BYTES, length - done)), done);
      checksum.update(piece.flip());
    }
    Positional.read(channel, piece.clear().limit(Integer.BYTES), length);
    if (piece.getInt(0) != (int) checksum.getValue()) {
      throw new DamageException(path, "fails its checksum");
    }
  }

  /** Returns a stream at the engine's state. Closing it would close the channel. */
  private DataInputStream readHead() throws IOException {
    DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Channels.newInputStream(channel.position(0)), BUFFER_BYTES));
    if (in.readLong() != SIGNATURE) {
      throw new DamageException(path, "is not a checkpoint");
    }
    Versions.requireReadable(path, in.readInt(), VERSION);
    for (int left = in.readInt(); left > 0; left--) {
      marks.put(in.readUTF(), new Spool.Mark(in.readInt(), in.readLong(), in.readLong()));
    }
    return in;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
