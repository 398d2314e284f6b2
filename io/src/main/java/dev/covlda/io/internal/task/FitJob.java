package dev.covlda.io.internal.task;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.AutomaticRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.publish.RunFolder;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries out fits, on the heap or with checkpoints. No field changes a draw. */
public final class FitJob {
  /** Runs the part of a fit that can stop at a checkpoint. */
  public interface Sampling {
    <T> T around(boolean resumed, Supplier<T> sampling);
  }

  /** The part of a fit that a job runs in its folder. */
  private interface Work<T> {
    T run(Dataset data, RunRecord record, RunControl control);
  }

  public final ConfiguredLda lda;
  public final Notices notices = new Notices();
  public Duration checkpointInterval = Duration.ofSeconds(10);
  public boolean overwrite;

  /** The one chain to run, from 1, or null for all. */
  public @Nullable Integer chainId;

  /** The folder in which another job has planned that chain, if any. */
  public @Nullable Path planFolder;

  // A command records these before it samples, so that a partial fit has them too.
  public List<String> command = List.of();
  public double level = 0.95;
  public List<String> coordinates = List.of();

  public Sampling sampling = FitJob::plainly;

  public FitJob(ConfiguredLda lda) {
    this.lda = lda;
  }

  private static <T> T plainly(boolean resumed, Supplier<T> work) {
    return work.get();
  }

  /**
   * Refuses settings that separate jobs cannot share.
   *
   * @param option the option that makes this one of several jobs
   */
  public void requireSeparable(String option) {
    if (!lda.seedGiven()) {
      throw new IllegalArgumentException(option + " needs --seed, the same in every chain's job.");
    }
    if (lda.settings().get(Settings.UNTIL_ESS) > 0) {
      throw new IllegalArgumentException(
          "until-ess needs all chains in one job. With --" + option + ", give --draws.");
    }
  }

  /** Refuses a job that cannot plan for others. */
  public void requirePlanner() {
    if (chainId != null) {
      throw new IllegalArgumentException(
          "plan-only serves all the chains, so leave out --chain-id.");
    }
    requireSeparable("plan-only");
  }

  /** Refuses data that do not suit the settings, and warns of what is known before a fit. */
  public void review(Dataset data) {
    Fit.check(data.counts(), data.design(), lda.settings());
    Concern.ofMethod(lda.settings()).ifPresent(notices::warn);
    String fallback = Kernels.fallbackReason();
    if (fallback != null) {
      notices.warn(Warning.Kind.SCALAR_LOOPS, "Using the slower scalar loops: " + fallback + ".");
    }
  }

  public OpenFit inMemory(Input input) {
    if (chainId != null) {
      throw new IllegalArgumentException("a fit of one chain needs a folder, to be merged from");
    }
    Dataset data = input.data();
    review(data);
    FitResult result = Fit.inMemory(data.counts(), data.design(), lda.settings(), lda.control());
    RunRecord record = record(input, lda.settings(), data);
    StoredFit fit = new StoredFit(result, data.covariates(), data.coding(), record);
    return opened(new OpenFit(fit, notices.continued(), input.files(), null));
  }

  /** Returns a fit that holds its folder locked. */
  public OpenFit inFolder(Input input, Path path, boolean resume) {
    return ShieldedThread.run(interrupted -> inFolder(input, path, resume, interrupted));
  }

  private OpenFit inFolder(Input input, Path path, boolean resume, BooleanSupplier interrupted) {
    review(input.data());
    Notices own = notices.continued();
    RunFolder folder = claim(input, path, resume, own);
    try {
      StoredFit fit = run(input, folder, own, interrupted, folder::run);
      return opened(new OpenFit(fit, own, input.files(), folder));
    } catch (RuntimeException | Error e) {
      try (folder) {
        throw e;
      }
    }
  }

  /** Does all that comes before the chains, and leaves it in a folder for their jobs. */
  public void plan(Input input, Path path, boolean resume) {
    requirePlanner();
    ShieldedThread.run(interrupted -> plan(input, path, resume, interrupted));
  }

  private Path plan(Input input, Path path, boolean resume, BooleanSupplier interrupted) {
    review(input.data());
    Notices own = notices.continued();
    try (RunFolder folder = claim(input, path, resume, own)) {
      return run(
          input,
          folder,
          own,
          interrupted,
          (data, record, control) -> {
            folder.plan(data, record, control);
            return path;
          });
    }
  }

  private RunFolder claim(Input input, Path path, boolean resume, Notices own) {
    return RunFolder.claim(
        path, resume, overwrite, input.files(), text -> own.warn(Warning.Kind.FILES, text));
  }

  private OpenFit opened(OpenFit fit) {
    fit.threads = lda.threads();
    return fit;
  }

  private <T> T run(
      Input input, RunFolder folder, Notices own, BooleanSupplier interrupted, Work<T> work) {
    Settings settings =
        folder.resumed().map(RunRecord::settings).map(this::resuming).orElse(lda.settings());
    RunRecord asRead = record(input, settings, input.data());
    Optional<Dataset> earlier = folder.earlierReading(asRead);
    if (earlier.isPresent()) {
      own.warn(
          Warning.Kind.OTHER,
          "An earlier covlda began this fit, and read these files differently. The fit goes on with that reading. To use the present one, give ",
          new Remedy.Worded("--overwrite in place of --resume", "overwrite(true) and call fit"),
          ".");
    }
    Dataset data = earlier.orElse(input.data());
    RunRecord record = earlier.isPresent() ? record(input, settings, data) : asRead;
    if (planFolder == null) {
      folder.begin(data, record);
    } else {
      folder.begin(data, record, planFolder);
    }
    RunControl control =
        new RunControl(
            lda.threads(),
            chainId == null ? null : chainId - 1,
            checkpointInterval,
            lda.listener(),
            () -> interrupted.getAsBoolean() || lda.cancelled().getAsBoolean());
    return sampling.around(folder.resumed().isPresent(), () -> work.run(data, record, control));
  }

  private Settings resuming(Settings earlier) {
    Settings settings = AutomaticRun.resuming(lda.settings(), earlier);
    return lda.seedGiven() ? settings : settings.with(Settings.SEED, earlier.get(Settings.SEED));
  }

  private RunRecord record(Input input, Settings settings, Dataset data) {
    Json flags = OpenFit.withCoordinates(input.flags(), coordinates);
    return RunRecord.of(command, flags, settings, level, chainId, data);
  }
}
