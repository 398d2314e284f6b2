package dev.covlda.spark.internal.chain;

import dev.covlda.internal.gibbs.NewtonSums;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.state.UnitSum;
import dev.covlda.internal.state.Units;
import dev.covlda.spark.internal.cluster.Bytes;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The driver's handle on one chain's units. Each call is at most one round. */
final class SparkUnits implements Units {
  /** The history is cut at this length, which bounds the work of building a partition again. */
  private static final int LONGEST_HISTORY = 50;

  /** It is cut sooner where its broadcasts pass this size, but never below the shortest. */
  private static final int HISTORY_BYTES = 32 << 20;

  private static final int SHORTEST_HISTORY = 5;

  private final SparkPlacement placement;
  private final String slot;
  private final ChainSpec spec;
  private final List<History.Entry> since = new ArrayList<>();
  private String chain = UUID.randomUUID().toString();
  private long saved;
  private long historyBytes;
  private boolean begun;
  private SweepQuestion.@Nullable Answer swept;

  /** The snapshot that the last sweep left, if the history was full. */
  private @Nullable String pending;

  /** The snapshot that the history starts from. */
  private @Nullable String snapshot;

  /** The snapshot that the slot's last checkpoint names. */
  private @Nullable String checkpointed;

  /** That of the checkpoint before, which the store falls back on. */
  private @Nullable String fallback;

  SparkUnits(SparkPlacement placement, String slot, ChainSpec spec) {
    this.placement = placement;
    this.slot = slot;
    this.spec = spec;
  }

  private Reply ask(Resident.Question question) {
    History history = new History(chain, spec, snapshot, saved, List.copyOf(since));
    Reply reply = placement.ask(history, question, !begun);
    begun = true;
    return reply;
  }

  @Override
  public Tally allocate(SweepRequest sweep, Parameters parameters) {
    // Only ever before a sweep: a partition restored from a snapshot has no sums until its next.
    if (pending != null) {
      cutHistory(pending);
      removeOldSnapshots();
    }
    byte[] bytes = Bytes.of(parameters);
    historyBytes += bytes.length;
    since.add(new History.Entry(sweep, placement.broadcast(bytes)));
    boolean full =
        since.size() >= LONGEST_HISTORY
            || (since.size() >= SHORTEST_HISTORY && historyBytes > HISTORY_BYTES);
    String name = full ? newSnapshotName() : null;
    SweepQuestion question =
        new SweepQuestion(
            spec,
            spec.responses().stream().map(each -> NewtonSums.at(parameters.of(each))).toList(),
            sweep.stage() == Stage.KEEP,
            name == null ? null : placement.snapshot(name));
    swept = question.read(ask(question));
    pending = name;
    return swept.tally();
  }

  @Override
  public void sum(Response response, UnitSum sum, double[] out) {
    if (swept != null && swept.copySums(response, sum, out)) {
      return;
    }
    int width = SweepQuestion.parts(spec, response) * sum.width();
    Reply reply =
        ask(
            (resident, own) -> {
              double[] sums = new double[width];
              resident.units().sum(response, sum, sums);
              own.sums.add(resident.partition, sums);
            });
    System.arraycopy(reply.sums.total(), 0, out, 0, width);
  }

  /** Even on a large table, all the candidates of a slice cost little beside the sweep. */
  @Override
  public int candidatesPerRound() {
    return LockstepSlice.TRIES;
  }

  @Override
  public Optional<UnitState> here() {
    return Optional.empty();
  }

  @Override
  public int kept() {
    return IntStream.of(placement.sampleSizes()).sum();
  }

  /** Only a kept sweep brings them. */
  @Override
  public int[] abundanceByUnit() {
    return Objects.requireNonNull(swept).abundanceByUnit();
  }

  /** Returns a copy. What a checkpoint reads into it is also in that checkpoint's snapshot. */
  @Override
  public UnitMeans means() {
    int[] sizes = placement.sampleSizes();
    UnitMeans means = new UnitMeans(kept(), spec.clusters());
    if (snapshot != null || !since.isEmpty()) {
      Reply reply =
          ask(
              (resident, own) ->
                  own.pieces.put(
                      resident.partition, resident.units().means().select(resident.sampled())));
      int first = 0;
      for (var piece : reply.pieces.entrySet()) {
        means.copy((UnitMeans) piece.getValue(), 0, first, sizes[piece.getKey()]);
        first += sizes[piece.getKey()];
      }
    }
    return means;
  }

  /** A name is never used twice, so no checkpoint can come to name another run's state. */
  private String newSnapshotName() {
    return slot + "/" + UUID.randomUUID();
  }

  private String takeSnapshot() {
    String name = newSnapshotName();
    Snapshot files = placement.snapshot(name);
    ask((resident, own) -> resident.save(files));
    return name;
  }

  /** Lets the history start from a snapshot of the present state. */
  private void cutHistory(String name) {
    snapshot = name;
    saved += since.size();
    forgetHistory();
  }

  private void forgetHistory() {
    since.forEach(entry -> entry.parameters().destroy());
    since.clear();
    historyBytes = 0;
    pending = null;
  }

  private void removeOldSnapshots() {
    Set<String> needed = new HashSet<>(Arrays.asList(snapshot, checkpointed, fallback));
    placement.states().resolve(slot).remove(name -> !needed.contains(slot + "/" + name));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    if (!since.isEmpty()) {
      cutHistory(pending == null ? takeSnapshot() : pending);
    }
    String name = Objects.requireNonNull(snapshot);
    removeOldSnapshots();
    fallback = checkpointed;
    checkpointed = name;
    out.writeUTF(name);
  }

  @Override
  public void read(DataInput in) throws IOException {
    String name = in.readUTF();
    SharedFolder folder = placement.snapshot(name).folder();
    placement.requireWhole(folder);
    forgetHistory();
    chain = UUID.randomUUID().toString();
    snapshot = name;
    checkpointed = name;
    swept = null;
    begun = false;
  }

  /** Returns the state that the last checkpoint names. */
  Snapshot checkpointed() {
    return placement.snapshot(Objects.requireNonNull(checkpointed));
  }
}
