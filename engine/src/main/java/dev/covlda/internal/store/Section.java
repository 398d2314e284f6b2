package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/**
 * A named part of a checkpoint. Raise its version with any change to what it writes, and keep
 * reading the old.
 *
 * @param held whether there is anything to save, asked at each checkpoint
 */
public record Section(
    String name, int version, RunStore.StateWriter writer, Reader reader, BooleanSupplier held) {
  /** Reads what any version so far wrote. */
  public interface Reader {
    void read(DataInput in, int version) throws IOException;
  }

  /** Returns a section that is still in its first version. */
  public static Section of(String name, RunStore.StateWriter writer, RunStore.StateReader reader) {
    return new Section(name, 1, writer, (in, version) -> reader.read(in), () -> true);
  }

  /** Returns a section of arrays that are read in place. */
  public static Section ofArrays(String name, double[]... arrays) {
    return of(
        name,
        out -> {
          for (double[] array : arrays) {
            ArrayCodec.write(out, array);
          }
        },
        in -> {
          for (double[] array : arrays) {
            ArrayCodec.read(in, array);
          }
        });
  }

  /** Returns a section that a caller only reads. */
  public static Section reading(String name, RunStore.StateReader reader) {
    return of(
        name,
        out -> {
          throw new IllegalStateException(name + " is only for reading");
        },
        reader);
  }

  /** Returns this section with something to do after each reading. */
  public Section thenRun(Runnable action) {
    return new Section(
        name,
        version,
        writer,
        (in, stored) -> {
          reader.read(in, stored);
          action.run();
        },
        held);
  }

  public Section when(BooleanSupplier condition) {
    return new Section(name, version, writer, reader, condition);
  }
}
