package dev.covlda.internal.fit;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.ListCodec;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the phases before the chains decided.
 *
 * @param chainStarts the trial that each chain continues; empty for the two-stage methods
 * @param keptClusters the stick-breaking clusters that the two-stage methods keep
 * @param otherStarts the compositions of the starts that no chain, or not every chain, continues
 */
record Plan(
    int clusters,
    List<String> chainStarts,
    int[] keptClusters,
    List<double[][]> otherStarts,
    RunFacts.@Nullable StickBreaking stickBreaking) {
  private static final String SLOT = "plan";

  void save(RunStore store) {
    Checkpoints.save(store, SLOT, 0, List.of(Section.of(SLOT, this::write, in -> {})));
  }

  static Optional<Plan> load(RunStore store, int categories) {
    List<Plan> found = new ArrayList<>();
    Checkpoints.load(
        store, SLOT, List.of(Section.reading(SLOT, in -> found.add(read(in, categories)))));
    return found.stream().findFirst();
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(clusters);
    ListCodec.write(out, chainStarts, out::writeUTF);
    out.writeInt(keptClusters.length);
    ArrayCodec.write(out, keptClusters);
    ListCodec.write(
        out,
        otherStarts,
        start -> ListCodec.write(out, List.of(start), row -> ArrayCodec.write(out, row)));
    out.writeBoolean(stickBreaking != null);
    if (stickBreaking != null) {
      ListCodec.write(out, stickBreaking.shares(), out::writeDouble);
      ListCodec.write(out, stickBreaking.clustersByStart(), out::writeInt);
      out.writeInt(stickBreaking.byShare());
    }
  }

  private static Plan read(DataInput in, int categories) throws IOException {
    int clusters = in.readInt();
    List<String> chainStarts = ListCodec.read(in, in::readUTF);
    int[] kept = new int[in.readInt()];
    ArrayCodec.read(in, kept);
    ListCodec.Origin<double[]> row =
        () -> {
          double[] values = new double[categories];
          ArrayCodec.read(in, values);
          return values;
        };
    List<double[][]> otherStarts =
        ListCodec.read(in, () -> ListCodec.read(in, row).toArray(new double[0][]));
    RunFacts.StickBreaking stickBreaking =
        in.readBoolean()
            ? new RunFacts.StickBreaking(
                ListCodec.read(in, in::readDouble),
                ListCodec.read(in, in::readInt),
                in.readInt(),
                clusters)
            : null;
    return new Plan(clusters, chainStarts, kept, otherStarts, stickBreaking);
  }
}
