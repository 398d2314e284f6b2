package dev.covlda.io.internal.hdf5;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;

/**
 * The datatypes that jHDF reads but does not write, encoded as the "Datatype Message" of the HDF5
 * file format lays down. Values of these types are given as bytes.
 */
final class EncodedType extends DataType {
  /** The size of a value of each type here. */
  static final int VALUE_BYTES = 16;

  private static final int COMPOUND = 6;
  private static final int REFERENCE = 7;
  private static final int VARIABLE_LENGTH = 9;
  private static final int STRING_IN_UTF8 = 0x0101;

  private final byte[] message;

  private EncodedType(ByteBuffer message) {
    super(message.get(0) & 0x0f, VALUE_BYTES);
    this.message = DataArea.written(message);
  }

  /** A UTF-8 string of any length. */
  static EncodedType text() {
    ByteBuffer message = begin(VARIABLE_LENGTH, 1, STRING_IN_UTF8);
    return new EncodedType(message.put(new FixedPoint(1, false).toBuffer()));
  }

  /** A list of the dimension scales of one axis. */
  static EncodedType scaleList() {
    return new EncodedType(putReference(begin(VARIABLE_LENGTH, 1, 0)));
  }

  /** A dataset that uses a dimension scale, and the axis on which it does. */
  static EncodedType scaleUse() {
    ByteBuffer message = begin(COMPOUND, 3, 2);
    putReference(putMember(message, "dataset", 0));
    putMember(message, "dimension", Long.BYTES).put(new FixedPoint(Integer.BYTES).toBuffer());
    return new EncodedType(message);
  }

  private static ByteBuffer begin(int typeClass, int version, int classBits) {
    return putHead(DataArea.buffer(128), typeClass, version, classBits, VALUE_BYTES);
  }

  private static ByteBuffer putReference(ByteBuffer message) {
    return putHead(message, REFERENCE, 1, 0, Long.BYTES);
  }

  private static ByteBuffer putHead(
      ByteBuffer message, int typeClass, int version, int classBits, int size) {
    return message.putInt((classBits << 8) | (version << 4) | typeClass).putInt(size);
  }

  private static ByteBuffer putMember(ByteBuffer message, String name, int offset) {
    return message.put(name.getBytes(US_ASCII)).put((byte) 0).put((byte) offset);
  }

  @Override
  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(message);
  }

  @Override
  public ByteBuffer encodeData(Object data) {
    return ByteBuffer.wrap((byte[]) data);
  }

  @Override
  public Class<?> getJavaType() {
    return byte[].class;
  }

  @Override
  public Object fillData(ByteBuffer buffer, int[] dimensions, HdfBackingStorage storage) {
    throw new UnsupportedOperationException("this type only writes");
  }
}
