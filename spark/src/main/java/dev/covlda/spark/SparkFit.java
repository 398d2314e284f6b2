package dev.covlda.spark;

import dev.covlda.CovariateLda;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.run.RunControl;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.spark.internal.Request;
import dev.covlda.spark.internal.SparkRun;
import dev.covlda.spark.internal.input.Source;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Fits the model to DataFrames, and writes the folder that the command does.
 *
 * <pre>{@code
 * SparkFit.of(CovariateLda.builder().clusters(20).chains(1).seed(1).build(), counts)
 *     .covariates(covariates)
 *     .formula("~ year + journal")
 *     .run(Path.of("fit"));
 * }</pre>
 */
public final class SparkFit {
  private final ConfiguredLda model;
  private final Source counts;
  private final Request request = new Request();
  private @Nullable Source covariates;

  private SparkFit(ConfiguredLda model, Source counts) {
    this.model = model;
    this.counts = counts;
  }

  /**
   * Prepares a fit.
   *
   * @param model the joint method with a given number of clusters
   * @param counts a row for each cell, in the columns unit, category and count
   */
  public static SparkFit of(CovariateLda model, Dataset<Row> counts) {
    return new SparkFit((ConfiguredLda) model, new Source("the counts", counts));
  }

  /** Sets the covariates: a row for each unit, with its id in the column unit. */
  public SparkFit covariates(Dataset<Row> table) {
    covariates = new Source("the covariates", table);
    return this;
  }

  /** Sets the formula. The default adds every covariate that is neither constant nor ids. */
  public SparkFit formula(String formula) {
    request.input.formula = formula;
    return this;
  }

  /** Fits a unit that has covariates and no counts as empty. The default leaves it out. */
  public SparkFit absentAsEmpty() {
    request.input.absentAsEmpty = true;
    return this;
  }

  /** Sets the number of partitions, on which the draws depend. By default the rows decide it. */
  public SparkFit partitions(int partitions) {
    request.partitions = partitions;
    return this;
  }

  /** Sets the path or Hadoop URI that all machines share. The default is the output folder. */
  public SparkFit shared(String location) {
    request.shared = location;
    return this;
  }

  /** Continues the fit that the folder holds, if there is one. The seed must be the same. */
  public SparkFit resume() {
    request.resume = true;
    return this;
  }

  /** Replaces the fit that the folder holds, if there is one. */
  public SparkFit overwrite() {
    request.overwrite = true;
    return this;
  }

  /**
   * Runs the fit. {@link dev.covlda.io.SavedFit} reads the results.
   *
   * @param folder on the driver
   * @return the warnings, which run.json holds too
   * @throws dev.covlda.io.InputException if the data, the settings or the folder cannot be used
   * @throws java.util.concurrent.CancellationException after a checkpoint, if the fit was cancelled
   */
  public List<String> run(Path folder) {
    RunControl control =
        new RunControl(
            model.threads(),
            null,
            Request.CHECKPOINT_INTERVAL,
            model.listener(),
            model.cancelled());
    try (SparkRun run = new SparkRun(folder, request, note -> {}, warning -> {})) {
      run.read(counts, covariates, model.settings());
      return run.publish(run.sample(control), ReportSettings.NONE);
    }
  }
}
