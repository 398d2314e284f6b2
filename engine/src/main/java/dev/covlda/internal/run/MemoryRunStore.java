package dev.covlda.internal.run;

import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A store on the heap, for embedded fits. */
public final class MemoryRunStore implements RunStore {
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  private static final class Slot {
    final Map<String, Records> series = new ConcurrentHashMap<>();
    byte @Nullable [] checkpoint;
  }

  private static final class Records implements Series {
    final List<byte[]> records = new ArrayList<>();
    int saved;

    @Override
    public long size() {
      return records.size();
    }

    @Override
    public void append(ByteBuffer record) {
      byte[] bytes = new byte[record.remaining()];
      record.get(bytes);
      records.add(bytes);
    }

    @Override
    public void read(long index, ByteBuffer record) {
      record.put(records.get(Math.toIntExact(index)));
    }
  }

  private Slot slot(String name) {
    return slots.computeIfAbsent(name, unseen -> new Slot());
  }

  @Override
  public void save(String slot, StateWriter state) {
    FastByteArrayOutputStream bytes = new FastByteArrayOutputStream();
    try {
      state.write(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    bytes.trim();
    slot(slot).checkpoint = bytes.array;
    slot(slot).series.values().forEach(series -> series.saved = series.records.size());
  }

  @Override
  public synchronized boolean load(String slot, StateReader state) {
    for (Records series : slot(slot).series.values()) {
      series.records.subList(series.saved, series.records.size()).clear();
    }
    byte[] checkpoint = slot(slot).checkpoint;
    if (checkpoint == null) {
      return false;
    }
    try {
      state.read(new DataInputStream(new ByteArrayInputStream(checkpoint)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return true;
  }

  @Override
  public Series series(String slot, String name, int recordBytes) {
    return slot(slot).series.computeIfAbsent(name, unseen -> new Records());
  }
}
