package dev.covlda.cli.internal.options;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a command that fits: how files are read, the formula, and the filters. */
public final class InputOptions {
  @Mixin private FormulaOptions terms;

  @Option(
      names = "--min-count",
      paramLabel = "N",
      description = "Drop the categories with fewer tokens in all.")
  private int minCount;

  @Option(
      names = "--min-units",
      paramLabel = "N",
      description = "Drop the categories found in fewer units.")
  private int minUnits;

  @Option(
      names = "--min-share",
      paramLabel = "P",
      description = "Drop the categories found in a smaller share of the units, from 0 to 1.")
  private double minShare;

  @Mixin private ReadingOptions reading;

  /** Reads counts and their covariates, and codes the formula. */
  public Dataset read(Path counts) {
    return reader().read(counts);
  }

  /** Returns a reader with these flags. */
  public DatasetReader reader() {
    InputSettings settings = reading.settings();
    terms.applyTo(settings);
    settings.minCount = minCount;
    settings.minUnits = minUnits;
    settings.minShare = minShare;
    return new DatasetReader(settings);
  }

  /** Returns the files that the flags name, which no result may replace. */
  public List<Path> files() {
    return reading.files();
  }
}
