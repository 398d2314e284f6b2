package dev.covlda.cli.internal.options;

import dev.covlda.io.FittedModel;
import dev.covlda.io.InputException;
import dev.covlda.io.Score;
import dev.covlda.io.internal.task.Refitting;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for the flags that divide units into folds. */
public final class FoldOptions {
  @Option(
      names = "--folds",
      paramLabel = "N",
      description =
          "Cross-validate the prediction of whole units from covariates. The model is fitted again"
              + " for each of N folds.")
  private @Nullable Integer folds;

  @Option(
      names = "--fold-groups",
      paramLabel = "COLUMN",
      description = "Keep units with the same value of this covariate in one fold.")
  private @Nullable String groups;

  @Option(
      names = "--fold-blocks",
      paramLabel = "COLUMN",
      split = ",",
      description = "Make each fold one block of space or time, along these coordinates.")
  private @Nullable List<String> blocks;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the folds and their fits. Default: the fit's.")
  private @Nullable Long seed;

  /** Checks the flags, and returns whether they ask for cross-validation. */
  public boolean wanted() {
    if (folds == null && (groups != null || blocks != null || seed != null)) {
      throw new InputException(
          "--fold-groups, --fold-blocks and --seed are for cross-validation. Add --folds 4.");
    }
    if (folds != null) {
      int count = folds;
      Flags.give(() -> Refitting.checkFolds(count));
    }
    if (groups != null && blocks != null) {
      throw new InputException("Give --fold-groups or --fold-blocks, not both.");
    }
    return folds != null;
  }

  /** Cross-validates a fit as the flags say. */
  public Score run(FittedModel fit) {
    int count = Objects.requireNonNull(folds);
    if (seed != null) {
      fit.seed(seed);
    }
    if (blocks != null) {
      return fit.crossValidateByBlock(count, blocks);
    }
    return groups == null ? fit.crossValidate(count) : fit.crossValidateByGroup(count, groups);
  }
}
