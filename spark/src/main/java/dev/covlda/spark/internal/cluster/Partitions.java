package dev.covlda.spark.internal.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Jobs with a task for each partition of the table, for the work before and after the chains. */
public record Partitions(JavaSparkContext spark, int count) {
  /** One partition's work. */
  public interface Step<T> extends Serializable {
    T run(int partition) throws IOException;
  }

  /** Returns the partitions' numbers, each in a task of its own. */
  public JavaRDD<Integer> numbers() {
    return spark.parallelize(IntStream.range(0, count).boxed().toList(), count);
  }

  /** Returns each partition's result, in order. */
  public <T> List<T> each(Step<T> step) {
    return results(step).collect().stream().<T>map(Bytes::read).toList();
  }

  /** Returns the partitions' results as one, which the driver never holds side by side. */
  public <T> T reduce(Step<T> step, Merge<T> merge) {
    return Bytes.read(results(step).treeReduce((one, other) -> Bytes.merge(merge, one, other)));
  }

  private JavaRDD<byte[]> results(Step<?> step) {
    return numbers().map(partition -> Bytes.ofResult(() -> step.run(partition)));
  }
}
