package dev.covlda.io.internal.publish;

import dev.covlda.internal.store.RunStore;
import java.nio.ByteBuffer;

/** A store that changes no file once its folder's lease is lost. */
record LeasedStore(RunStore files, FolderLease lease) implements RunStore {
  @Override
  public void save(String slot, StateWriter state) {
    lease.require();
    files.save(slot, state);
  }

  @Override
  public boolean load(String slot, StateReader state) {
    // Loading winds the series back.
    lease.require();
    return files.load(slot, state);
  }

  @Override
  public Series series(String slot, String name, int recordBytes) {
    lease.require();
    Series series = files.series(slot, name, recordBytes);
    return new Series() {
      @Override
      public long size() {
        return series.size();
      }

      @Override
      public void append(ByteBuffer record) {
        lease.require();
        series.append(record);
      }

      @Override
      public void read(long index, ByteBuffer record) {
        series.read(index, record);
      }
    };
  }
}
