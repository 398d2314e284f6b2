package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes arrays of known length to checkpoints, in bulk and big-endian. */
public final class ArrayCodec {
  private static final int CHUNK = 4096;

  private ArrayCodec() {}

  public static void write(DataOutput out, double[] values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * Math.min(CHUNK, values.length));
    for (int from = 0; from < values.length; from += CHUNK) {
      int size = Math.min(CHUNK, values.length - from);
      buffer.asDoubleBuffer().put(values, from, size);
      out.write(buffer.array(), 0, Double.BYTES * size);
    }
  }

  public static void write(DataOutput out, float[] values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Float.BYTES * Math.min(CHUNK, values.length));
    for (int from = 0; from < values.length; from += CHUNK) {
      int size = Math.min(CHUNK, values.length - from);
      buffer.asFloatBuffer().put(values, from, size);
      out.write(buffer.array(), 0, Float.BYTES * size);
    }
  }

  /** Writes counts seven bits to a byte, because most are small. */
  public static void write(DataOutput out, int[] counts) throws IOException {
    byte[] bytes = new byte[5 * Math.min(CHUNK, counts.length)];
    for (int from = 0; from < counts.length; from += CHUNK) {
      int used = 0;
      for (int at = from; at < Math.min(from + CHUNK, counts.length); at++) {
        int rest = counts[at];
        for (; rest > 127; rest >>>= 7) {
          bytes[used++] = (byte) (rest | 128);
        }
        bytes[used++] = (byte) rest;
      }
      out.writeInt(used);
      out.write(bytes, 0, used);
    }
  }

  public static void read(DataInput in, double[] values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * Math.min(CHUNK, values.length));
    for (int from = 0; from < values.length; from += CHUNK) {
      int size = Math.min(CHUNK, values.length - from);
      in.readFully(buffer.array(), 0, Double.BYTES * size);
      buffer.asDoubleBuffer().get(values, from, size);
    }
  }

  public static void read(DataInput in, float[] values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Float.BYTES * Math.min(CHUNK, values.length));
    for (int from = 0; from < values.length; from += CHUNK) {
      int size = Math.min(CHUNK, values.length - from);
      in.readFully(buffer.array(), 0, Float.BYTES * size);
      buffer.asFloatBuffer().get(values, from, size);
    }
  }

  public static void read(DataInput in, int[] counts) throws IOException {
    byte[] bytes = new byte[5 * Math.min(CHUNK, counts.length)];
    for (int from = 0; from < counts.length; from += CHUNK) {
      in.readFully(bytes, 0, in.readInt());
      int used = 0;
      for (int at = from; at < Math.min(from + CHUNK, counts.length); at++) {
        int count = 0;
        int shift = 0;
        for (; bytes[used] < 0; shift += 7) {
          count |= (bytes[used++] & 127) << shift;
        }
        counts[at] = count | (bytes[used++] << shift);
      }
    }
  }
}
