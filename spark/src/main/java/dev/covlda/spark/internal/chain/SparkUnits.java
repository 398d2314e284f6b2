package dev.covlda.spark.internal.chain;

import dev.covlda.internal.sampler.Candidates;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.ChainUnits;
import dev.covlda.internal.sampler.Parameters;
import dev.covlda.internal.sampler.Sweep;
import dev.covlda.internal.sampler.Tally;
import dev.covlda.internal.sampler.UnitMeans;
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
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The driver's handle on one chain's units. Each call is one round. */
final class SparkUnits implements ChainUnits {
  /** The history is cut at this length, which bounds the work of building a partition again. */
  private static final int LONGEST_HISTORY = 50;

  /** It is cut sooner where its broadcasts pass this size, but never below the shortest. */
  private static final int HISTORY_BYTES = 32 << 20;

  private static final int SHORTEST_HISTORY = 5;

  /** Most slices end within this many candidates. */
  private static final int FEW_CANDIDATES = 3;

  /** The Newton sums that came with the last sweep, and where they were taken. */
  private record Fused(double[] coefficients, double[] dispersion, double[] sums) {}

  private final SparkPlacement placement;
  private final String slot;
  private final ChainSpec spec;
  private final List<History.Entry> since = new ArrayList<>();
  private String chain = UUID.randomUUID().toString();
  private long saved;
  private long historyBytes;
  private @Nullable Fused fused;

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
    return placement.ask(new History(chain, spec, snapshot, saved, List.copyOf(since)), question);
  }

  @Override
  public Tally allocate(Sweep sweep, Parameters parameters) {
    // Only ever before a sweep: a partition restored from a snapshot has no sums until its next.
    if (since.size() >= LONGEST_HISTORY
        || (since.size() >= SHORTEST_HISTORY && historyBytes > HISTORY_BYTES)) {
      takeSnapshot();
      removeOldSnapshots();
    }
    byte[] bytes = Bytes.of(parameters);
    historyBytes += bytes.length;
    since.add(new History.Entry(sweep, placement.broadcast(bytes)));
    ChainSpec shape = spec;
    int width = spec.newtonSums();
    double[] coefficients = parameters.coefficients().clone();
    double[] dispersion = parameters.dispersion().clone();
    Reply reply =
        ask(
            (resident, own) -> {
              double[] sums = new double[width + 1];
              resident.units().newtonSums(coefficients, dispersion, sums);
              sums[width] = resident.tally().logLikelihood();
              own.sums.add(resident.partition, sums);
              own.addCounts(shape, resident.tally());
            });
    double[] sums = reply.sums.total();
    fused = new Fused(coefficients, dispersion, sums);
    reply.counts().setLogLikelihood(sums[width]);
    return reply.counts();
  }

  @Override
  public void newtonSums(double[] coefficients, double[] dispersion, double[] out) {
    int width = spec.newtonSums();
    if (fused != null
        && Arrays.equals(coefficients, fused.coefficients)
        && Arrays.equals(dispersion, fused.dispersion)) {
      System.arraycopy(fused.sums, 0, out, 0, width);
      return;
    }
    Reply reply =
        ask(
            (resident, own) -> {
              double[] sums = new double[width];
              resident.units().newtonSums(coefficients, dispersion, sums);
              own.sums.add(resident.partition, sums);
            });
    System.arraycopy(reply.sums.total(), 0, out, 0, width);
  }

  @Override
  public void evaluate(Candidates candidates, int from, int to) {
    int clusters = spec.clusters();
    // Each task has its own copy of the candidates to write in.
    Reply reply =
        ask(
            (resident, own) -> {
              resident.units().evaluate(candidates, from, to);
              double[] sums = new double[(to - from) * clusters];
              for (int at = from; at < to; at++) {
                System.arraycopy(candidates.answers(at), 0, sums, (at - from) * clusters, clusters);
              }
              own.sums.add(resident.partition, sums);
            });
    double[] sums = reply.sums.total();
    for (int at = from; at < to; at++) {
      System.arraycopy(sums, (at - from) * clusters, candidates.answers(at), 0, clusters);
    }
  }

  @Override
  public int candidatesPerRound() {
    return placement.isCheapToEvaluate(spec) ? Candidates.MOST : FEW_CANDIDATES;
  }

  @Override
  public void permute(int[] order) {
    throw new UnsupportedOperationException("only stick-breaking sorts its clusters");
  }

  @Override
  public int[] abundanceByUnit() {
    int clusters = spec.clusters();
    Reply reply =
        ask(
            (resident, own) -> {
              int[] all = resident.units().abundanceByUnit();
              own.pieces.put(
                  resident.partition,
                  Arrays.stream(resident.sampled())
                      .flatMap(unit -> Arrays.stream(all, unit * clusters, (unit + 1) * clusters))
                      .toArray());
            });
    return reply.pieces.values().stream()
        .flatMapToInt(piece -> IntStream.of((int[]) piece))
        .toArray();
  }

  /** Returns a copy. What a checkpoint reads into it is also in that checkpoint's snapshot. */
  @Override
  public UnitMeans means() {
    int[] sizes = placement.sampleSizes();
    UnitMeans means = new UnitMeans(IntStream.of(sizes).sum(), spec.clusters());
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
  private void takeSnapshot() {
    String name = slot + "/" + UUID.randomUUID();
    Snapshot files = placement.snapshot(name);
    ask((resident, own) -> resident.save(files));
    snapshot = name;
    saved += since.size();
    forgetHistory();
  }

  private void forgetHistory() {
    since.forEach(entry -> entry.parameters().destroy());
    since.clear();
    historyBytes = 0;
  }

  private void removeOldSnapshots() {
    Set<String> needed = new HashSet<>(Arrays.asList(snapshot, checkpointed, fallback));
    placement.states().resolve(slot).remove(name -> !needed.contains(slot + "/" + name));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    if (!since.isEmpty()) {
      takeSnapshot();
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
    fused = null;
  }

  /** Returns the state that the last checkpoint names. */
  Snapshot checkpointed() {
    return placement.snapshot(Objects.requireNonNull(checkpointed));
  }
}
