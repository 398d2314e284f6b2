package dev.covlda.io.internal.output;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Whole reads and writes at a place in a file. */
public final class Positional {
  /** The JDK copies each transfer through native memory of its size, and keeps that memory. */
  private static final int MOST_BYTES = 1 << 18;

  private Positional() {}

  /** Writes the buffer's remaining bytes. */
  public static void write(FileChannel channel, ByteBuffer bytes, long position)
      throws IOException {
    long origin = position - bytes.position();
    while (bytes.hasRemaining()) {
      advance(bytes, channel.write(next(bytes), origin + bytes.position()));
    }
  }

  /** Fills the buffer's remaining bytes, or throws EOFException. */
  public static void read(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
    long origin = position - bytes.position();
    while (bytes.hasRemaining()) {
      advance(bytes, channel.read(next(bytes), origin + bytes.position()));
    }
  }

  private static ByteBuffer next(ByteBuffer bytes) {
    return bytes.slice(bytes.position(), Math.min(MOST_BYTES, bytes.remaining()));
  }

  private static void advance(ByteBuffer bytes, int moved) throws EOFException {
    if (moved < 0) {
      throw new EOFException("the file ends too soon");
    }
    bytes.position(bytes.position() + moved);
  }
}
