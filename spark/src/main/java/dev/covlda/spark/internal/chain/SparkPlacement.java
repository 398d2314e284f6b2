package dev.covlda.spark.internal.chain;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.run.Placement;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Units;
import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import dev.covlda.spark.internal.cluster.Partitions;
import dev.covlda.spark.internal.cluster.Rounds;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;

/** Runs the units of a fit's chains on executors, one chain at a time. */
public final class SparkPlacement implements Placement, AutoCloseable {
  private final Partitions partitions;
  private final Rounds rounds;
  private final Kernels kernels;
  private final Site site;
  private final int[] sampleSizes;
  private final Map<String, SparkUnits> opened = new HashMap<>();
  private long sweeps;
  private long bytesBroadcast;
  private long asked;
  private long strays;
  private long rebuilt;

  /**
   * Asks the executors what arithmetic they have.
   *
   * @param table holds each partition's {@link Layout}
   * @param sampleSizes how many units of each partition the driver holds
   */
  public SparkPlacement(
      Partitions partitions,
      Rounds rounds,
      SharedFolder table,
      SharedFolder states,
      int[] sampleSizes,
      Consumer<String> warnings) {
    this.partitions = partitions;
    this.rounds = rounds;
    this.sampleSizes = sampleSizes;
    Set<String> found =
        rounds.<Set<String>>run(
            share -> new TreeSet<>(List.of(ability())),
            (one, other) -> {
              one.addAll(other);
              return one;
            });
    boolean agreed = found.equals(Set.of(ability()));
    kernels = agreed ? Kernels.best() : Kernels.SCALAR;
    if (kernels == Kernels.SCALAR) {
      warnings.accept(
          "Using the slower scalar loops, because not all machines have the same vector loops. The driver has "
              + ability()
              + ". The executors have "
              + String.join(", and ", found)
              + ". Java's flags go in spark.executor.extraJavaOptions and --driver-java-options.");
    }
    site =
        new Site(
            UUID.randomUUID().toString(), table, states, partitions.count(), describe(kernels));
  }

  private static String ability() {
    String reason = Kernels.fallbackReason();
    return Kernels.best().description() + (reason == null ? "" : " (" + reason + ")");
  }

  /** Describes the kernels that this JVM would run in place of those wanted. */
  static String describe(Kernels wanted) {
    return (wanted == Kernels.VECTOR ? Kernels.best() : wanted).description();
  }

  /** Returns the fastest kernels that draw the same on every machine. */
  public Kernels kernels() {
    return kernels;
  }

  @Override
  public Units open(String slot, ChainSpec spec, WorkerPool pool) {
    SparkUnits chain = new SparkUnits(this, slot, spec);
    opened.put(slot, chain);
    return chain;
  }

  /** Runs a round. No executor can hold a chain's state before its {@code first}. */
  Reply ask(History history, Resident.Question question, boolean first) {
    Site fit = site;
    Round round = new Round(++asked, history, question);
    Reply reply =
        rounds.run(
            share ->
                round.serve(
                    fit, share, SparkEnv.get().executorId(), PartitionCache.OF_THIS_EXECUTOR),
            Reply::merge);
    strays += reply.strays;
    rebuilt += first ? 0 : reply.built;
    return reply;
  }

  Broadcast<byte[]> broadcast(byte[] parameters) {
    sweeps++;
    bytesBroadcast += parameters.length;
    return partitions.spark().broadcast(parameters);
  }

  int[] sampleSizes() {
    return sampleSizes;
  }

  SharedFolder states() {
    return site.states();
  }

  Snapshot snapshot(String name) {
    return new Snapshot(site.states().resolve(name));
  }

  void requireWhole(SharedFolder snapshot) {
    Set<String> files = new HashSet<>(snapshot.list());
    if (!IntStream.range(0, partitions.count())
        .mapToObj(Snapshot::file)
        .allMatch(files::contains)) {
      throw new InputException(
          "cannot resume: the units' saved state is missing from "
              + snapshot
              + ". Give the earlier --shared, or start again with --overwrite.");
    }
  }

  /** Returns the state in which a chain ended. */
  public Snapshot finalState(int chain) {
    return Objects.requireNonNull(opened.get(RunStore.chainSlot(chain))).checkpointed();
  }

  /** Says what an iteration has cost on average, if there was one. */
  public Optional<String> traffic() {
    return sweeps == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "An iteration took %.1f rounds, broadcast %,d bytes and brought %,d to the driver, with starts and checkpoints.",
                (double) rounds.count() / sweeps,
                bytesBroadcast / sweeps,
                rounds.bytesReceived() / sweeps));
  }

  /** Says what stray tasks and lost executors have cost, if anything. */
  public Optional<String> strays() {
    return strays + rebuilt == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "Tasks answered from another executor than their own: %,d. Partitions built again: %,d.",
                strays,
                rebuilt));
  }

  /** Frees the executors' memory. */
  @Override
  public void close() {
    String id = site.id();
    rounds.run(
        share -> {
          PartitionCache.OF_THIS_EXECUTOR.release(id);
          return true;
        },
        Boolean::logicalAnd);
  }
}
