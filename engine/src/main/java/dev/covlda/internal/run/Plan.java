package dev.covlda.internal.run;

import dev.covlda.internal.math.ArrayCodec;
import dev.covlda.internal.result.RunFacts;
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
 * @param witnesses the compositions of the starts that no chain, or not every chain, continues
 */
record Plan(
    int clusters,
    List<String> chainStarts,
    int[] keptClusters,
    List<double[][]> witnesses,
    RunFacts.@Nullable StickBreaking stickBreaking) {
  private static final String SLOT = "plan";

  void save(RunStore store) {
    Checkpoints.save(store, SLOT, 0, this::write);
  }

  static Optional<Plan> load(RunStore store, int categories) {
    List<Plan> found = new ArrayList<>();
    Checkpoints.load(store, SLOT, in -> found.add(read(in, categories)));
    return found.stream().findFirst();
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(clusters);
    writeList(out, chainStarts, out::writeUTF);
    out.writeInt(keptClusters.length);
    ArrayCodec.write(out, keptClusters);
    writeList(
        out,
        witnesses,
        witness -> writeList(out, List.of(witness), row -> ArrayCodec.write(out, row)));
    out.writeBoolean(stickBreaking != null);
    if (stickBreaking != null) {
      writeList(out, stickBreaking.shares(), out::writeDouble);
      writeList(out, stickBreaking.clustersByStart(), out::writeInt);
      out.writeInt(stickBreaking.byShare());
    }
  }

  private static Plan read(DataInput in, int categories) throws IOException {
    int clusters = in.readInt();
    List<String> chainStarts = readList(in, in::readUTF);
    int[] kept = new int[in.readInt()];
    ArrayCodec.read(in, kept);
    Source<double[]> row =
        () -> {
          double[] values = new double[categories];
          ArrayCodec.read(in, values);
          return values;
        };
    List<double[][]> witnesses = readList(in, () -> readList(in, row).toArray(new double[0][]));
    RunFacts.StickBreaking stickBreaking =
        in.readBoolean()
            ? new RunFacts.StickBreaking(
                readList(in, in::readDouble), readList(in, in::readInt), in.readInt(), clusters)
            : null;
    return new Plan(clusters, chainStarts, kept, witnesses, stickBreaking);
  }

  private interface Sink<T> {
    void write(T value) throws IOException;
  }

  private interface Source<T> {
    T read() throws IOException;
  }

  private static <T> void writeList(DataOutput out, List<T> values, Sink<T> sink)
      throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      sink.write(value);
    }
  }

  private static <T> List<T> readList(DataInput in, Source<T> source) throws IOException {
    List<T> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(source.read());
    }
    return List.copyOf(values);
  }
}
