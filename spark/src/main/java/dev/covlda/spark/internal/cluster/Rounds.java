package dev.covlda.spark.internal.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockManagerId;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/**
 * The jobs of a chain. Each has one task for each core, which returns to the same run of partitions
 * for as long as the executors stay the same. No job depends on another, so there is no lineage.
 */
public final class Rounds {
  private static final ClassTag<byte[]> BYTES = ClassTag.apply(byte[].class);

  /**
   * A task's partitions, and those of all tasks that were dealt to the same executor. Ends are
   * exclusive.
   *
   * @param executor the id of that executor, which is only a wish: the task may run on any other
   */
  public record Share(int first, int end, String executor, int executorFirst, int executorEnd)
      implements Serializable {}

  /** One task's work. */
  public interface Work<T> extends Serializable {
    T run(Share share) throws IOException;
  }

  private final JavaSparkContext spark;
  private final int partitions;
  private final Tuning tuning;
  private List<BlockManagerId> executors = List.of();
  private @Nullable RDD<byte[]> tasks;
  private long count;
  private long bytesReceived;

  public Rounds(Partitions partitions, Tuning tuning) {
    spark = partitions.spark();
    this.partitions = partitions.count();
    this.tuning = tuning;
  }

  /** Runs one round, and returns its tasks' results as one. */
  public <T> T run(Work<T> work, Merge<T> merge) {
    RDD<byte[]> shares = tasks();
    Task task = new Task(work);
    byte[][] results =
        shares.getNumPartitions() <= tuning.mostDirectTasks()
            ? (byte[][]) spark.sc().runJob(shares, task, BYTES)
            : new byte[][] {
              JavaRDD.fromRDD(shares, BYTES)
                  .map(task::run)
                  .treeReduce((one, other) -> Bytes.merge(merge, one, other))
            };
    count++;
    bytesReceived += Arrays.stream(results).mapToLong(result -> result.length).sum();
    return Arrays.stream(results).<T>map(Bytes::read).reduce(merge::of).orElseThrow();
  }

  /** Returns the rounds so far. */
  public long count() {
    return count;
  }

  /** Returns the bytes of their results. */
  public long bytesReceived() {
    return bytesReceived;
  }

  private RDD<byte[]> tasks() {
    List<BlockManagerId> alive = liveExecutors();
    if (tasks == null || !alive.equals(executors)) {
      executors = alive;
      tasks = spark.sc().makeRDD(CollectionConverters.asScala(deal()).toSeq(), BYTES);
    }
    return tasks;
  }

  /** Returns none in local mode. */
  private List<BlockManagerId> liveExecutors() {
    BlockManager driver = spark.env().blockManager();
    return CollectionConverters.asJava(driver.master().getPeers(driver.blockManagerId())).stream()
        .sorted(Comparator.comparing(Rounds::location))
        .toList();
  }

  /** Spells a task's wish for an executor as Spark does. */
  private static String location(BlockManagerId executor) {
    return "executor_" + executor.host() + "_" + executor.executorId();
  }

  private List<Tuple2<byte[], Seq<String>>> deal() {
    int machines = Math.max(1, executors.size());
    SparkConf conf = spark.getConf();
    int shared = spark.defaultParallelism() / machines;
    int cores = spark.isLocal() ? shared : conf.getInt("spark.executor.cores", shared);
    int lanes = Math.max(1, cores / conf.getInt("spark.task.cpus", 1));
    List<Tuple2<byte[], Seq<String>>> dealt = new ArrayList<>();
    for (int machine = 0; machine < machines; machine++) {
      int first = cut(partitions, machine, machines);
      int size = cut(partitions, machine + 1, machines) - first;
      BlockManagerId home = executors.isEmpty() ? null : executors.get(machine);
      List<String> place = home == null ? List.of() : List.of(location(home));
      String executor = home == null ? spark.env().executorId() : home.executorId();
      for (int lane = 0; lane < lanes; lane++) {
        int from = first + cut(size, lane, lanes);
        int to = first + cut(size, lane + 1, lanes);
        if (from < to) {
          byte[] share = Bytes.of(new Share(from, to, executor, first, first + size));
          dealt.add(new Tuple2<>(share, CollectionConverters.asScala(place).toSeq()));
        }
      }
    }
    return dealt;
  }

  private static int cut(int size, int piece, int pieces) {
    return (int) ((long) size * piece / pieces);
  }

  /** A class, because Spark reads the bytecode around a lambda again for every job. */
  private static final class Task extends AbstractFunction2<TaskContext, Iterator<byte[]>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Work<?> work;

    Task(Work<?> work) {
      this.work = work;
    }

    @Override
    public byte[] apply(TaskContext context, Iterator<byte[]> shares) {
      return run(shares.next());
    }

    byte[] run(byte[] share) {
      try {
        return Bytes.of(work.run(Bytes.read(share)));
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
  }
}
