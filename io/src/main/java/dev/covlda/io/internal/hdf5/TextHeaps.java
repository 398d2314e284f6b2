package dev.covlda.io.internal.hdf5;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** A list of strings, stored once in as many heaps as it takes, for any number of datasets. */
final class TextHeaps {
  private static final int TEXTS_PER_HEAP = 1024;

  private final DataArea area;
  private final int[] lengths;
  private final List<Long> heaps = new ArrayList<>();
  private final long checksum;

  TextHeaps(List<String> texts, DataArea area) {
    this.area = area;
    lengths = new int[texts.size()];
    checksum = checksum(texts);
    List<byte[]> objects = new ArrayList<>();
    for (int index = 0; index < lengths.length; index++) {
      byte[] bytes = texts.get(index).getBytes(UTF_8);
      lengths[index] = bytes.length;
      objects.add(bytes);
      if (objects.size() == TEXTS_PER_HEAP || index == lengths.length - 1) {
        heaps.add(area.append(DataArea.heap(objects)));
        objects.clear();
      }
    }
  }

  /** Returns the CRC-32C of the texts in UTF-8, each followed by a zero byte. */
  static long checksum(List<String> texts) {
    CRC32C checksum = new CRC32C();
    for (String text : texts) {
      checksum.update(text.getBytes(UTF_8));
      checksum.update(0);
    }
    return checksum.getValue();
  }

  void fill(Variable variable) {
    long address = variable.allocate(area);
    for (int heap = 0; heap < heaps.size(); heap++) {
      int first = heap * TEXTS_PER_HEAP;
      int count = Math.min(TEXTS_PER_HEAP, lengths.length - first);
      ByteBuffer values = DataArea.buffer(count * EncodedType.VALUE_BYTES);
      for (int object = 0; object < count; object++) {
        DataArea.putHeapValue(values, lengths[first + object], heaps.get(heap), object);
      }
      area.write(values.flip(), address + (long) first * EncodedType.VALUE_BYTES);
    }
    variable.filled(checksum);
  }
}
