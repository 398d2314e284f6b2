package dev.covlda.internal.fit;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.ListCodec;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the phases before the chains decided.
 *
 * @param chainStarts the trial or the round that each chain continues; empty for the two-stage
 *     methods
 * @param keptClusters the stick-breaking clusters that the two-stage methods keep
 * @param starts how many independent starts ran
 * @param agreeing how many of those found the clusters that the chains continue
 * @param handedOver the iterations of the runs that the chains continue
 */
record Plan(
    int clusters,
    List<String> chainStarts,
    int[] keptClusters,
    Rivals rivals,
    RunFacts.@Nullable StickBreaking stickBreaking,
    int starts,
    int agreeing,
    Pace pace,
    long handedOver) {
  /** The slot of a finished plan, and the name of any plan's section. */
  static final String SLOT = "plan";

  private static final int VERSION = 2;

  /** Returns the plan of the next round, once this one has run for so many draws. */
  Plan after(int draws, Settings settings, Pace next) {
    List<String> slots =
        IntStream.range(0, chainStarts.size())
            .mapToObj(id -> Pilot.slot(pace.round(), id))
            .toList();
    return new Plan(
        clusters,
        slots,
        keptClusters,
        rivals,
        stickBreaking,
        starts,
        agreeing,
        next,
        pace.length(settings, draws));
  }

  /** Returns what the fit chose for itself, if it chose anything. */
  RunFacts.@Nullable Effort effort(Settings settings) {
    return settings.get(Settings.THIN).isPresent() && settings.get(Settings.STARTS).isPresent()
        ? null
        : new RunFacts.Effort(starts, agreeing, pace.thin());
  }

  void save(RunStore store, String slot) {
    Checkpoints.save(
        store,
        slot,
        0,
        List.of(new Section(SLOT, VERSION, this::write, (in, version) -> {}, () -> true)));
  }

  static Optional<Plan> load(RunStore store, String slot, Settings settings, int categories) {
    List<Plan> found = new ArrayList<>();
    Section.Reader reader = (in, version) -> found.add(read(in, version, settings, categories));
    Checkpoints.load(
        store, slot, List.of(new Section(SLOT, VERSION, out -> {}, reader, () -> true)));
    return found.stream().findFirst();
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(clusters);
    ListCodec.write(out, chainStarts, out::writeUTF);
    out.writeInt(keptClusters.length);
    ArrayCodec.write(out, keptClusters);
    ListCodec.write(
        out,
        rivals.compositions(),
        start -> ListCodec.write(out, List.of(start), row -> ArrayCodec.write(out, row)));
    out.writeBoolean(stickBreaking != null);
    if (stickBreaking != null) {
      ListCodec.write(out, stickBreaking.shares(), out::writeDouble);
      ListCodec.write(out, stickBreaking.clustersByStart(), out::writeInt);
      out.writeInt(stickBreaking.byShare());
    }
    ListCodec.write(
        out,
        rivals.coefficients(),
        values -> ListCodec.write(out, Arrays.stream(values).boxed().toList(), out::writeDouble));
    out.writeInt(starts);
    out.writeInt(agreeing);
    out.writeInt(pace.round());
    out.writeInt(pace.thin());
    out.writeBoolean(pace.intense());
    out.writeLong(handedOver);
  }

  private static Plan read(DataInput in, int version, Settings settings, int categories)
      throws IOException {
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
    if (version == 1) {
      return new Plan(
          clusters,
          chainStarts,
          kept,
          Rivals.withoutCoefficients(otherStarts),
          stickBreaking,
          settings.fixedStarts(),
          0,
          Pace.first(settings),
          settings.startLength());
    }
    List<double[]> coefficients =
        ListCodec.read(
            in,
            () ->
                ListCodec.read(in, in::readDouble).stream().mapToDouble(value -> value).toArray());
    return new Plan(
        clusters,
        chainStarts,
        kept,
        new Rivals(otherStarts, coefficients),
        stickBreaking,
        in.readInt(),
        in.readInt(),
        new Pace(in.readInt(), in.readInt(), in.readBoolean()),
        in.readLong());
  }
}
