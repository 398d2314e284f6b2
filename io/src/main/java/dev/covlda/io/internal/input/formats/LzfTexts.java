package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.VariableLengthDatasetReader;
import io.jhdf.filter.Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.datatype.VariableLength;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads a list of texts that h5py compressed by LZF. For texts h5py does not record the size of an
 * unpacked chunk, which jHDF's filter needs, so this works it out and hands over the chunks itself.
 */
final class LzfTexts {
  private static final Filter LZF = new LzfFilter();

  private LzfTexts() {}

  static boolean recognise(Dataset dataset) {
    return dataset.isVariableLength()
        && dataset.getFilters().stream().anyMatch(filter -> filter.getId() == LZF.getId());
  }

  static Object read(Dataset dataset, HdfFile file, Source source) {
    String place = source + ": the array " + Names.quote(dataset.getPath());
    if (dataset.getFilters().size() > 1 || dataset.getDimensions().length > 1) {
      throw source.error(
          Names.quote(dataset.getPath())
              + " is packed in a way that cannot be read. Write the file again with gzip or no compression.");
    }
    ChunkedDataset chunks = (ChunkedDataset) dataset;
    VariableLength type = (VariableLength) dataset.getDataType();
    int length = chunks.getChunkDimensions()[0];
    if (length <= 0) {
      throw new IllegalStateException("a chunk has no length");
    }
    Limits.requireMemory((long) length * type.getSize(), place);
    int[] parameters = {0, 0, Math.multiplyExact(length, type.getSize())};
    ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(dataset.getSizeInBytes()));
    for (int from = 0; all.hasRemaining(); from += length) {
      ByteBuffer stored = chunks.getRawChunkBuffer(new int[] {from});
      byte[] packed = new byte[stored.remaining()];
      stored.get(packed);
      byte[] unpacked = LZF.decode(packed, parameters);
      all.put(unpacked, 0, Math.min(unpacked.length, all.remaining()));
    }
    return VariableLengthDatasetReader.readDataset(
        type,
        all.flip().order(ByteOrder.LITTLE_ENDIAN),
        dataset.getDimensions(),
        file.getHdfBackingStorage());
  }
}
