package dev.covlda.internal.run;

import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Optional;

/** Reads and sets a chain's private state through the sections of its checkpoint. */
final class SectionValues {
  private SectionValues() {}

  private static Optional<Section> find(Chain chain, String name) {
    return chain.sections().stream().filter(each -> each.name().equals(name)).findFirst();
  }

  private static byte[] bytes(RunStore.StateWriter writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      writer.write(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns a section that holds only doubles, or none if the chain lacks it. */
  static double[] read(Chain chain, String name) {
    DoubleBuffer stored =
        ByteBuffer.wrap(find(chain, name).map(each -> bytes(each.writer())).orElse(new byte[0]))
            .asDoubleBuffer();
    return DoubleBuffer.allocate(stored.capacity()).put(stored).array();
  }

  static void write(Chain chain, String name, double[] values) {
    write(chain, name, out -> ArrayCodec.write(out, values));
  }

  static void write(Chain chain, String name, RunStore.StateWriter writer) {
    Section section = find(chain, name).orElseThrow();
    try {
      section
          .reader()
          .read(new DataInputStream(new ByteArrayInputStream(bytes(writer))), section.version());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
