package dev.covlda.io.internal.hdf5;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteBuffer;

/** How an array's numbers are stored. A double holds any of them exactly. */
public enum NumberType {
  INT16(2),
  INT32(4),
  FLOAT32(4),
  FLOAT64(8);

  final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  /** Returns a narrow type for 0 to {@code most}. Not bytes: R reads those as raw, not numbers. */
  public static NumberType forCounts(long most) {
    // netCDF readers take -32767 for a missing value, which a count never is.
    return most <= Short.MAX_VALUE ? INT16 : INT32;
  }

  static NumberType of(DataType stored) {
    for (NumberType type : values()) {
      if (type.bytes == stored.getSize() && type.dataType().getClass() == stored.getClass()) {
        return type;
      }
    }
    throw new IllegalArgumentException("an array has an unknown number type");
  }

  DataType dataType() {
    return switch (this) {
      case INT16, INT32 -> new FixedPoint(bytes);
      case FLOAT32 -> FloatingPoint.FLOAT;
      case FLOAT64 -> FloatingPoint.DOUBLE;
    };
  }

  void put(ByteBuffer buffer, double value) {
    switch (this) {
      case INT16 -> buffer.putShort((short) value);
      case INT32 -> buffer.putInt((int) value);
      case FLOAT32 -> buffer.putFloat((float) value);
      case FLOAT64 -> buffer.putDouble(value);
    }
  }

  double get(ByteBuffer buffer, int element) {
    return switch (this) {
      case INT16 -> buffer.getShort(element * bytes);
      case INT32 -> buffer.getInt(element * bytes);
      case FLOAT32 -> buffer.getFloat(element * bytes);
      case FLOAT64 -> buffer.getDouble(element * bytes);
    };
  }
}
