package dev.covlda.spark.internal;

import dev.covlda.cli.internal.options.FormulaOptions;
import dev.covlda.io.internal.input.InputSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A mixin with those flags of covlda fit that apply to long tables on Spark. */
final class TableOptions {
  @Option(
      names = "--covariates",
      paramLabel = "TABLE",
      description = "A row for each unit, with its id.")
  @Nullable String covariates;

  @Mixin private FormulaOptions terms;

  @Option(
      names = {"--id-column", "--unit-column"},
      paramLabel = "NAME",
      description = "The units in the counts. Default: unit, or the first of three columns.")
  private @Nullable String idColumn;

  @Option(
      names = "--category-column",
      paramLabel = "NAME",
      description = "The categories. Default: category, or the second of three columns.")
  private @Nullable String categoryColumn;

  @Option(
      names = "--count-column",
      paramLabel = "NAME|none",
      description =
          "The counts, or none for a token in each row. Default: count, or the third of three columns.")
  private @Nullable String countColumn;

  @Option(
      names = "--covariate-id-column",
      paramLabel = "NAME",
      description =
          "The units in the covariates. Default: as in the counts, or a first column named like ids.")
  private @Nullable String covariateIdColumn;

  @Option(
      names = "--drop-incomplete",
      description = "Leave out the units that lack a covariate of the formula.")
  private boolean dropIncomplete;

  @Option(
      names = "--absent-as-empty",
      description = "Fit a unit that has covariates and no counts as empty.")
  private boolean absentAsEmpty;

  void applyTo(InputSettings settings) {
    terms.applyTo(settings);
    settings.idColumn = idColumn;
    settings.categoryColumn = categoryColumn;
    settings.countColumn = countColumn;
    settings.covariateIdColumn = covariateIdColumn;
    settings.dropIncomplete = dropIncomplete;
    settings.absentAsEmpty = absentAsEmpty;
  }
}
