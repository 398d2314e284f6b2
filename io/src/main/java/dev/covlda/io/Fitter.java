package dev.covlda.io;

import dev.covlda.CovariateLda;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.task.Compared;
import dev.covlda.io.internal.task.FitJob;
import dev.covlda.io.internal.task.Openers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;

/**
 * Fits a model as the commands {@code covlda fit} and {@code covlda select} do.
 *
 * <pre>{@code
 * Fitter fitter = new Fitter(CovariateLda.builder().clusters(4).seed(1).build());
 * try (FittedModel fit = fitter.resume(data, folder)) {
 *   fit.save(folder);
 * }
 * }</pre>
 *
 * <p>A fit throws {@link IllegalArgumentException} if a setting does not suit the data. If it is
 * cancelled or its thread interrupted, it writes a checkpoint if it has a folder, and throws {@link
 * java.util.concurrent.CancellationException}. Each option returns this fitter.
 */
public final class Fitter {
  static {
    Openers.register(Fitter.class, fitter -> fitter.job);
  }

  private final FitJob job;
  private int splits = 2;
  private double holdOut = 0.2;

  /** Takes the settings, the threads, the listener and the condition to cancel from a model. */
  public Fitter(CovariateLda lda) {
    job = new FitJob((ConfiguredLda) lda);
  }

  /**
   * Sets the time between checkpoints. Default 10 seconds, or more where they are slow to write.
   */
  public Fitter checkpointEvery(Duration interval) {
    if (interval.isNegative()) {
      throw new IllegalArgumentException("checkpoint-every must not be negative");
    }
    job.checkpointInterval = interval;
    return this;
  }

  /** Lets a fit replace one that its folder holds, unless it resumes that one. Default false. */
  public Fitter overwrite(boolean overwrite) {
    job.overwrite = overwrite;
    return this;
  }

  /**
   * Runs only one chain, for {@link FittedModel#merge}. The model needs a seed.
   *
   * @param chainId from 1, as in the files
   */
  public Fitter chainId(int chainId) {
    int chains = job.lda.settings().get(Settings.CHAINS);
    if (chainId < 1 || chainId > chains) {
      throw new IllegalArgumentException(
          "chain-id must be from 1 to --chains (" + chains + "), not " + chainId);
    }
    job.requireSeparable("chain-id");
    job.chainId = chainId;
    job.planFolder = null;
    return this;
  }

  /**
   * Runs only one chain, from what {@link #plan} left in a folder. The draws are the same as
   * without it. A fit throws {@link InputException} if the plan is unfinished, or was made for
   * other data or settings.
   */
  public Fitter chainId(int chainId, Path plan) {
    chainId(chainId);
    job.planFolder = plan;
    return this;
  }

  /**
   * Chooses the number of clusters and runs the starts, once for the jobs of all chains. It
   * continues a plan that the folder holds, unless {@link #overwrite} is set. The model needs a
   * seed.
   *
   * @throws InputException if the folder is in use, or its plan has other data or settings
   */
  public void plan(Data data, Path folder) {
    job.plan(data.input, folder, /* resume= */ !job.overwrite);
  }

  /** Fits the model on the heap, and touches no file. */
  public FittedModel fit(Data data) {
    return new FittedModel(job.inMemory(data.input));
  }

  /**
   * Fits the model with its checkpoints and draws in a folder, which stays locked until the fit is
   * closed. {@link FittedModel#save} adds the tables and the report.
   *
   * @throws InputException if the folder is in use, or holds a fit that may not be overwritten
   */
  public FittedModel fit(Data data, Path folder) {
    return new FittedModel(job.inFolder(data.input, folder, /* resume= */ false));
  }

  /**
   * Continues the fit in a folder, or begins one if there is none. The draws are those of a fit
   * that was never stopped. More draws extend a finished fit, and a model without a seed takes the
   * fit's.
   *
   * @throws InputException if the folder is in use, or its fit has other data or settings
   */
  public FittedModel resume(Data data, Path folder) {
    return new FittedModel(job.inFolder(data.input, folder, /* resume= */ true));
  }

  /** Sets how many random splits of the table {@link #select} makes. Default 2. */
  public Fitter splits(int splits) {
    if (splits < 1) {
      throw new IllegalArgumentException("splits must be at least 1, not " + splits);
    }
    this.splits = splits;
    return this;
  }

  /** Sets the probability that {@link #select} holds out a token or a cell. Default 0.2. */
  public Fitter holdOut(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "hold-out must lie between 0 and 1, such as 0.2, not " + probability);
    }
    holdOut = probability;
    return this;
  }

  /**
   * Compares numbers of clusters by how well each predicts a part of the table that is held out.
   */
  public Selection select(Data data, Collection<Integer> clusters) {
    return new Selection(Compared.run(job.lda, data.input, clusters, splits, holdOut));
  }
}
