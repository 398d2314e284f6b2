package dev.covlda.bench.jmh;

import dev.covlda.bench.Tables;
import dev.covlda.bench.probe.Table;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The table of a benchmark: simulated, unless {@code counts} names a file. */
@State(Scope.Benchmark)
public class Input {
  @Param("")
  public String counts;

  @Param("")
  public String covariates;

  @Param("")
  public String formula;

  @Param("2000")
  public int units;

  @Param("1000")
  public int categories;

  @Param({"5", "20", "100"})
  public int clusters;

  /** Sets the sparsity of the simulated table. */
  @Param({"20", "200"})
  public int tokensPerUnit;

  /** A factor for every count. */
  @Param("1")
  public int multiply;

  /** The levels of an added factor. */
  @Param("0")
  public int levels;

  /** The levels of an added random intercept. */
  @Param("0")
  public int groups;

  /** Iterations before the benchmark starts. */
  @Param("100")
  public int warmup;

  Table table;

  @Setup
  public void load() {
    Table plain =
        counts.isEmpty()
            ? Tables.simulate(units, categories, clusters, tokensPerUnit)
            : Tables.read(counts, covariates, formula);
    table = Tables.reshape(plain, multiply, levels, groups);
  }
}
