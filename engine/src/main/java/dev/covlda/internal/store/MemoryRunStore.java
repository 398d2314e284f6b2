package dev.covlda.internal.store;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A store on the heap, for embedded fits. */
public final class MemoryRunStore implements RunStore {
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  private static final class Slot {
    final Map<String, Records> series = new ConcurrentHashMap<>();

    /** In pieces, because no one array holds the state of a large fit. */
    @Nullable List<byte[]> checkpoint;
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
    List<byte[]> pieces = new ArrayList<>();
    OutputStream collector =
        new OutputStream() {
          @Override
          public void write(int value) {
            pieces.add(new byte[] {(byte) value});
          }

          @Override
          public void write(byte[] bytes, int from, int length) {
            pieces.add(Arrays.copyOfRange(bytes, from, from + length));
          }
        };
    try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(collector))) {
      state.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    slot(slot).checkpoint = pieces;
    slot(slot).series.values().forEach(series -> series.saved = series.records.size());
  }

  @Override
  public synchronized boolean load(String slot, StateReader state) {
    for (Records series : slot(slot).series.values()) {
      series.records.subList(series.saved, series.records.size()).clear();
    }
    List<byte[]> checkpoint = slot(slot).checkpoint;
    if (checkpoint == null) {
      return false;
    }
    try {
      List<ByteArrayInputStream> pieces =
          checkpoint.stream().map(ByteArrayInputStream::new).toList();
      state.read(new DataInputStream(new SequenceInputStream(Collections.enumeration(pieces))));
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
