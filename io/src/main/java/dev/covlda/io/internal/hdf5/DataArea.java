package dev.covlda.io.internal.hdf5;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.covlda.io.internal.output.Positional;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;

/** The part of a file behind its headers: raw arrays, and the heaps of variable-length values. */
final class DataArea {
  private static final int HEAP_HEAD_BYTES = 16;
  private static final int LEAST_HEAP_BYTES = 4096;

  private final FileChannel channel;
  private long end;

  DataArea(FileChannel channel) {
    this.channel = channel;
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns the bytes that have been put into a buffer. */
  static byte[] written(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  /** Returns the address of new space. */
  long reserve(long bytes) {
    long address = end;
    end += bytes;
    return address;
  }

  long append(ByteBuffer bytes) {
    long address = reserve(bytes.remaining());
    write(bytes, address);
    return address;
  }

  void write(ByteBuffer bytes, long address) {
    try {
      Positional.write(channel, bytes, address);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Encodes a global heap collection of up to 65,535 objects, which it numbers from 1. */
  static ByteBuffer heap(List<byte[]> objects) {
    long needed = 2L * HEAP_HEAD_BYTES;
    for (byte[] object : objects) {
      needed += HEAP_HEAD_BYTES + padded(object.length);
    }
    ByteBuffer heap = buffer(Math.toIntExact(Math.max(LEAST_HEAP_BYTES, needed)));
    heap.put("GCOL".getBytes(US_ASCII)).putInt(1).putLong(heap.capacity());
    for (int index = 0; index < objects.size(); index++) {
      byte[] object = objects.get(index);
      heap.putLong(index + 1L).putLong(object.length).put(object);
      heap.position(padded(heap.position()));
    }
    // Object 0 is the free space, its own head included.
    int free = heap.remaining();
    return heap.putLong(0).putLong(free).clear();
  }

  /** Encodes a variable-length value, as the place of its {@code length} elements in a heap. */
  static void putHeapValue(ByteBuffer target, int length, long heap, int object) {
    target.putInt(length).putLong(heap).putInt(object + 1);
  }

  private static int padded(int bytes) {
    return (bytes + 7) / 8 * 8;
  }
}
