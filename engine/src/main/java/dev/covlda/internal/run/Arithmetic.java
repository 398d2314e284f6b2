package dev.covlda.internal.run;

import dev.covlda.internal.store.ListCodec;
import dev.covlda.internal.store.Section;
import java.util.LinkedHashSet;
import java.util.Set;

/** The kinds of arithmetic that have shaped a chain, in order. Draws repeat only on the same. */
public final class Arithmetic {
  private final Set<String> kinds = new LinkedHashSet<>();

  void add(String description) {
    kinds.add(description);
  }

  public Section section() {
    return Section.of(
        "arithmetic",
        out -> ListCodec.write(out, kinds, out::writeUTF),
        in -> kinds.addAll(ListCodec.read(in, in::readUTF)));
  }

  public boolean vectorized() {
    return kinds.stream().noneMatch(kind -> kind.startsWith("scalar"));
  }

  public String description() {
    return String.join(", then ", kinds);
  }
}
