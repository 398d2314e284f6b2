package dev.covlda.cli.internal;

import dev.covlda.io.internal.input.Dataset;
import dev.covlda.io.internal.input.DatasetReader;
import dev.covlda.io.internal.input.InputSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a command that fits: how files are read, the formula, and the filters. */
public final class InputOptions {
  @Option(
      names = "--formula",
      paramLabel = "'~ a + b'",
      description =
          "The terms, as in R. Default: every covariate that is neither constant nor ids.")
  private @Nullable String formula;

  @Option(
      names = "--reference",
      paramLabel = "COLUMN=LEVEL",
      description = "A factor's reference level. Default: the first in alphabetical order.")
  private @Nullable Map<String, String> references;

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
    settings.formula = formula;
    settings.references = Objects.requireNonNullElse(references, Map.of());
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
