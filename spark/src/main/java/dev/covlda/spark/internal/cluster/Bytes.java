package dev.covlda.spark.internal.cluster;

import dev.covlda.io.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;

/** Values as they travel. Spark sees only bytes, so its choice of serializer does not matter. */
public final class Bytes {
  private record Refusal(String message) implements Serializable {}

  private Bytes() {}

  public static byte[] of(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns a result, or bad input as a value: Spark would try a failed task again, in vain. */
  public static byte[] ofResult(Callable<?> work) throws Exception {
    try {
      return of(work.call());
    } catch (InputException e) {
      return of(new Refusal(String.valueOf(e.getMessage())));
    }
  }

  /**
   * Returns the value.
   *
   * @throws InputException if that was the result
   */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T> T read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      Object value = in.readObject();
      if (value instanceof Refusal refusal) {
        throw new InputException(refusal.message);
      }
      return (T) value;
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("the driver and an executor run different code", e);
    }
  }

  /** Merges two results. */
  public static <T> byte[] merge(Merge<T> merge, byte[] one, byte[] other) throws Exception {
    return ofResult(() -> merge.of(read(one), read(other)));
  }
}
