package dev.covlda.cli.internal.options;

import dev.covlda.internal.predict.Folds;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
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
    if (folds != null && folds < 2) {
      throw new InputException("--folds must be at least 2, not " + folds);
    }
    if (groups != null && blocks != null) {
      throw new InputException("Give --fold-groups or --fold-blocks, not both.");
    }
    return folds != null;
  }

  public long seedOr(long usual) {
    return Objects.requireNonNullElse(seed, usual);
  }

  /** Divides the fitted units. */
  public Folds divide(CovariateTable table, long foldSeed) {
    int count = Objects.requireNonNull(folds);
    if (blocks != null) {
      return Folds.ofBlocks(blocks.stream().map(name -> coordinate(table, name)).toList(), count);
    }
    if (groups == null) {
      return Folds.ofGroups(IntStream.range(0, table.units()).boxed().toList(), count, foldSeed);
    }
    Column column = complete(table, groups);
    List<?> keys =
        column.isNumeric()
            ? Arrays.stream(column.numbers()).mapToObj(number -> number + 0.0).toList()
            : column.texts();
    return Folds.ofGroups(keys, count, foldSeed);
  }

  private static double[] coordinate(CovariateTable table, String name) {
    Column column = complete(table, name);
    if (!column.isNumeric()) {
      throw new InputException(
          ("--fold-blocks needs numbers or dates, but " + Names.quote(name))
              + " holds text. For groups use --fold-groups.");
    }
    return column.numbers();
  }

  private static Column complete(CovariateTable table, String name) {
    Column column = table.column(name);
    int[] missing = IntStream.range(0, column.size()).filter(column::isMissing).toArray();
    if (missing.length > 0) {
      throw new InputException(
          (Names.quote(name) + " cannot give the folds, as it has no value for ")
              + Names.some(Names.select(table.unitNames(), missing))
              + ". Choose another column, or fill it in and fit again.");
    }
    return column;
  }
}
