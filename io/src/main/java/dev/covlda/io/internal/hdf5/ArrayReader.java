package dev.covlda.io.internal.hdf5;

import dev.covlda.io.internal.output.Positional;
import io.jhdf.api.dataset.ContiguousDataset;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/** Reads an array through a small window, after checking all of it against its checksum. */
public final class ArrayReader {
  private final Hdf5Reader file;
  private final FileChannel channel;
  private final String path;
  private final NumberType type;
  private final int[] shape;
  private final long address;
  private final long elements;
  private final long checksum;
  private final ByteBuffer window = DataArea.buffer(ArrayWriter.BUFFER_BYTES);
  private long windowStart;
  private long windowEnd;
  private boolean verified;

  ArrayReader(Hdf5Reader file, FileChannel channel, ContiguousDataset dataset, long checksum) {
    this.file = file;
    this.channel = channel;
    this.checksum = checksum;
    path = dataset.getPath();
    type = NumberType.of(dataset.getDataType());
    shape = dataset.getDimensions();
    address = dataset.getDataAddress();
    elements = dataset.getSize();
  }

  public int rank() {
    return shape.length;
  }

  public int length(int axis) {
    return shape[axis];
  }

  public int[] ints() {
    return ints(0, Math.toIntExact(elements));
  }

  public synchronized int[] ints(long first, int count) {
    int[] values = new int[count];
    for (int index = 0; index < count; index++) {
      values[index] = (int) get(first + index);
    }
    return values;
  }

  public float[] floats() {
    return floats(0, Math.toIntExact(elements));
  }

  public synchronized float[] floats(long first, int count) {
    float[] values = new float[count];
    for (int index = 0; index < count; index++) {
      values[index] = (float) get(first + index);
    }
    return values;
  }

  public double[] doubles(long first, int count) {
    double[] values = new double[count];
    read(first, values, 0, count);
    return values;
  }

  /** Copies elements, numbered in row-major order, into part of {@code target}. */
  public synchronized void read(long first, double[] target, int offset, int count) {
    for (int index = 0; index < count; index++) {
      target[offset + index] = get(first + index);
    }
  }

  private double get(long element) {
    if (element < windowStart || element >= windowEnd) {
      if (element < 0 || element >= elements) {
        throw new IndexOutOfBoundsException("element " + element + " of " + path);
      }
      verify();
      moveWindow(element);
    }
    return type.get(window, (int) (element - windowStart));
  }

  private void verify() {
    if (verified) {
      return;
    }
    CRC32C found = new CRC32C();
    for (long element = 0; element < elements; ) {
      element = moveWindow(element);
      found.update(window.flip());
    }
    windowEnd = windowStart;
    if (found.getValue() != checksum) {
      throw file.damaged(path + " fails its checksum", null);
    }
    verified = true;
  }

  private long moveWindow(long element) {
    int count = (int) Math.min(window.capacity() / type.bytes, elements - element);
    windowEnd = windowStart;
    try {
      Positional.read(
          channel, window.clear().limit(count * type.bytes), address + element * type.bytes);
    } catch (IOException e) {
      throw file.damaged(path + " cannot be read: " + e.getMessage(), e);
    }
    windowStart = element;
    windowEnd = element + count;
    return windowEnd;
  }
}
