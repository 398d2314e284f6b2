package dev.covlda.internal.state;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** One draw, as the moves write it. Large variables are computed only if they are to be stored. */
public final class Draw {
  private final DrawLayout layout;
  private final double[] row;
  private final Map<String, Supplier<?>> large = new HashMap<>();

  public Draw(DrawLayout layout) {
    this.layout = layout;
    row = new double[layout.columns()];
  }

  public void set(String name, double... values) {
    System.arraycopy(values, 0, row, layout.first(name), values.length);
  }

  public void set(String name, int entry, double value) {
    row[layout.first(name) + entry] = value;
  }

  public double get(String name, int entry) {
    return row[layout.first(name) + entry];
  }

  /** Says how to get a large variable, as {@code float[]} or, for counts, {@code int[]}. */
  public void offer(String name, Supplier<?> values) {
    large.put(name, values);
  }

  /** Returns the live columns. */
  public double[] row() {
    return row;
  }

  /** Returns a large variable's entries, four bytes each. */
  public ByteBuffer bytes(DrawVariable variable) {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * variable.size());
    Object values = Objects.requireNonNull(large.get(variable.name()), variable.name()).get();
    if (values instanceof int[] counts) {
      bytes.asIntBuffer().put(counts);
    } else {
      bytes.asFloatBuffer().put((float[]) values);
    }
    return bytes;
  }
}
