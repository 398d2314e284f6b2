package dev.covlda.cli.internal.options;

import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.output.Json;
import java.nio.file.Path;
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
  public Data read(Path counts) {
    return read(counts, new Json());
  }

  /** Reads them for a fit, which records these flags as they were given. */
  public Data read(Path counts, Json given) {
    DataReader reader = new DataReader();
    Inside.of(reader).adopt(settings(), given, reading.files());
    return reader.read(counts);
  }

  public InputSettings settings() {
    InputSettings settings = reading.settings();
    terms.applyTo(settings);
    settings.minCount = minCount;
    settings.minUnits = minUnits;
    settings.minShare = minShare;
    return settings;
  }
}
