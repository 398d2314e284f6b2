package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Writes lists to checkpoints, after their length. */
public final class ListCodec {
  /** Writes one item. */
  public interface Sink<T> {
    void write(T value) throws IOException;
  }

  /** Reads one item. */
  public interface Origin<T> {
    T read() throws IOException;
  }

  private ListCodec() {}

  public static <T> void write(DataOutput out, Collection<T> values, Sink<T> sink)
      throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      sink.write(value);
    }
  }

  public static <T> List<T> read(DataInput in, Origin<T> origin) throws IOException {
    List<T> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(origin.read());
    }
    return List.copyOf(values);
  }
}
