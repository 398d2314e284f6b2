package dev.covlda.io.internal.hdf5;

import java.nio.ByteBuffer;
import java.util.function.IntToDoubleFunction;
import java.util.zip.CRC32C;

/** Takes an array's values in row-major order. Several arrays may be filled by turns. */
public final class ArrayWriter {
  static final int BUFFER_BYTES = 1 << 16;

  private final Variable variable;
  private final NumberType type;
  private final DataArea area;
  private final ByteBuffer buffer;
  private final CRC32C checksum = new CRC32C();
  private long address;
  private long bytesLeft;

  ArrayWriter(Variable variable, NumberType type, DataArea area) {
    this.variable = variable;
    this.type = type;
    this.area = area;
    address = variable.allocate(area);
    bytesLeft = variable.elements() * type.bytes;
    buffer = DataArea.buffer((int) Math.min(BUFFER_BYTES, bytesLeft));
    buffer.limit(0);
    flush();
  }

  public void put(double value) {
    type.put(buffer, value);
    if (!buffer.hasRemaining()) {
      flush();
    }
  }

  /** Puts the values of 0 to {@code count - 1}. */
  public void put(int count, IntToDoubleFunction values) {
    for (int index = 0; index < count; index++) {
      put(values.applyAsDouble(index));
    }
  }

  /** Puts values into an array of FLOAT32. */
  public void put(float[] values) {
    for (int done = 0; done < values.length; ) {
      int count = Math.max(1, Math.min(values.length - done, buffer.remaining() / Float.BYTES));
      buffer.asFloatBuffer().put(values, done, count);
      buffer.position(buffer.position() + count * Float.BYTES);
      done += count;
      if (!buffer.hasRemaining()) {
        flush();
      }
    }
  }

  /** The buffer's limit never passes the array's end, so that one value too many throws. */
  private void flush() {
    int bytes = buffer.position();
    checksum.update(buffer.flip());
    area.write(buffer.flip(), address);
    address += bytes;
    bytesLeft -= bytes;
    buffer.clear().limit((int) Math.min(buffer.capacity(), bytesLeft));
    if (bytesLeft == 0) {
      variable.filled(checksum.getValue());
    }
  }
}
