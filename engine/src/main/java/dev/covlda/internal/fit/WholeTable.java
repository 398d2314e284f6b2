package dev.covlda.internal.fit;

import dev.covlda.internal.result.TableSize;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The slot in which a fit that is spread over machines keeps the size of its table. */
final class WholeTable {
  private static final String SLOT = "table";

  private WholeTable() {}

  static void save(RunStore store, TableSize size) {
    int[] unused = size.unusedCategories().stream().mapToInt(Integer::intValue).sorted().toArray();
    Checkpoints.save(
        store,
        SLOT,
        0,
        List.of(
            Section.of(
                SLOT,
                out -> {
                  out.writeLong(size.units());
                  out.writeLong(size.cells());
                  out.writeLong(size.tokens());
                  out.writeInt(unused.length);
                  ArrayCodec.write(out, unused);
                },
                in -> {})));
  }

  /** Returns null for a fit on one machine. */
  static @Nullable TableSize load(RunStore store) {
    TableSize[] found = new TableSize[1];
    Checkpoints.load(
        store,
        SLOT,
        List.of(
            Section.reading(
                SLOT,
                in -> {
                  long units = in.readLong();
                  long cells = in.readLong();
                  long tokens = in.readLong();
                  int[] unused = new int[in.readInt()];
                  ArrayCodec.read(in, unused);
                  Set<Integer> categories =
                      Arrays.stream(unused).boxed().collect(Collectors.toSet());
                  found[0] = new TableSize(units, cells, tokens, categories);
                })));
    return found[0];
  }
}
