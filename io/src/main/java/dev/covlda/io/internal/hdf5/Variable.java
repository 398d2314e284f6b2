package dev.covlda.io.internal.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.Attribute;
import io.jhdf.api.WritableAttributeImpl;
import io.jhdf.api.WritableGroup;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A dataset whose values are in the {@link DataArea}, and which may be a dimension of others.
 *
 * <p>Variables and dimensions refer to each other by address, so jHDF only places each header, and
 * {@link #writeHeader} follows once all are placed.
 */
public final class Variable extends WritableDatasetImpl {
  static final String CHECKSUM = "crc32c";
  private static final long UNDEFINED_ADDRESS = -1;

  private record Use(Variable variable, int axis) {}

  private final int headerLimit;
  private final DataType type;
  private final long[] shape;
  private final List<Use> uses = new ArrayList<>();
  private List<Variable> dimensions = List.of();
  private int dimensionId;
  private long dataAddress = UNDEFINED_ADDRESS;
  private long scalesAddress;
  private long headerAddress;
  private boolean filled = true;

  Variable(WritableGroup group, int headerLimit, String name, DataType type, long... shape) {
    super(0, name, group);
    this.headerLimit = headerLimit;
    this.type = type;
    this.shape = shape;
    group.putDataset(name, this);
  }

  long elements() {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  /** Reserves room for the values, which must all be written before {@link #filled}. */
  long allocate(DataArea area) {
    filled = false;
    return reserve(area);
  }

  long reserve(DataArea area) {
    if (elements() > 0) {
      dataAddress = area.reserve(elements() * type.getSize());
    }
    return dataAddress;
  }

  void filled(long checksum) {
    putAttribute(CHECKSUM, checksum);
    filled = true;
  }

  /** Makes this a dimension, with the attributes that HDF5 and netCDF-4 each look for. */
  Variable asDimension(int id, String scaleName) {
    dimensionId = id;
    putAttribute("CLASS", "DIMENSION_SCALE");
    putAttribute("NAME", scaleName);
    putAttribute("_Netcdf4Dimid", id);
    return this;
  }

  void attach(List<Variable> dimensions, DataArea area) {
    this.dimensions = dimensions;
    for (int axis = 0; axis < dimensions.size(); axis++) {
      dimensions.get(axis).uses.add(new Use(this, axis));
    }
    putAttribute(
        "_Netcdf4Coordinates", dimensions.stream().mapToInt(each -> each.dimensionId).toArray());
    scalesAddress = area.append(scales());
  }

  @Override
  public long write(HdfFileChannel channel, long position) {
    if (!filled) {
      throw new IllegalStateException(getPath() + " lacks some of its values");
    }
    headerAddress = position;
    long end = position + header().remaining();
    if (end > headerLimit) {
      throw new IllegalStateException("the headers outgrow their space");
    }
    return end;
  }

  void writeHeader(DataArea area) {
    area.write(header(), headerAddress);
    if (!dimensions.isEmpty()) {
      area.write(scales(), scalesAddress);
    }
  }

  private ByteBuffer scales() {
    return DataArea.heap(
        dimensions.stream()
            .map(each -> DataArea.buffer(Long.BYTES).putLong(each.headerAddress).array())
            .toList());
  }

  private ByteBuffer header() {
    Map<String, Attribute> attributes = new TreeMap<>(getAttributes());
    ByteBuffer scales = DataArea.buffer(dimensions.size() * EncodedType.VALUE_BYTES);
    for (int axis = 0; axis < dimensions.size(); axis++) {
      DataArea.putHeapValue(scales, 1, scalesAddress, axis);
    }
    addList(attributes, "DIMENSION_LIST", EncodedType.scaleList(), scales);
    ByteBuffer users = DataArea.buffer(uses.size() * EncodedType.VALUE_BYTES);
    uses.forEach(use -> users.putLong(use.variable.headerAddress).putLong(use.axis));
    addList(attributes, "REFERENCE_LIST", EncodedType.scaleUse(), users);

    List<Message> messages = new ArrayList<>();
    messages.add(DataSpaceMessage.create(space(shape)));
    messages.add(DataTypeMessage.create(type));
    messages.add(FillValueMessage.NO_FILL);
    messages.add(ContiguousDataLayoutMessage.create(dataAddress, elements() * type.getSize()));
    messages.add(AttributeInfoMessage.create());
    attributes.forEach((name, value) -> messages.add(AttributeMessage.create(name, value)));
    return new ObjectHeader.ObjectHeaderV2(headerAddress, messages).toBuffer();
  }

  private void addList(
      Map<String, Attribute> attributes, String name, EncodedType itemType, ByteBuffer items) {
    if (items.capacity() == 0) {
      return;
    }
    attributes.put(
        name,
        new WritableAttributeImpl(name, this, DataArea.written(items)) {
          @Override
          public DataType getDataType() {
            return itemType;
          }

          @Override
          public DataSpace getDataSpace() {
            return space(items.capacity() / EncodedType.VALUE_BYTES);
          }
        });
  }

  /** jHDF derives a dataspace only from an array, so resize that of a one-element array. */
  private static DataSpace space(long... shape) {
    int[] ones = new int[shape.length];
    Arrays.fill(ones, 1);
    Object model = shape.length == 0 ? Integer.valueOf(0) : Array.newInstance(int.class, ones);
    return DataSpace.modifyDimensions(DataSpace.fromObject(model), shape);
  }
}
