package dev.covlda.cli.internal.options;

import dev.covlda.io.internal.input.InputSettings;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin with the flags that turn covariates into terms. */
public final class FormulaOptions {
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

  public void applyTo(InputSettings settings) {
    settings.formula = formula;
    settings.references = Objects.requireNonNullElse(references, Map.of());
  }
}
