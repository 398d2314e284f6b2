package dev.covlda.cli.internal.options;

import dev.covlda.io.FittedModel;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.report.ReportSettings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A mixin for a command that writes report.html among its other results. */
public final class ReportChoice {
  @Mixin private ReportOptions options;

  @Option(names = "--no-report", description = "Do not write report.html.")
  private boolean skipped;

  /** Returns the columns of --coordinates, which the checks use even without a report. */
  public List<String> coordinates(CovariateTable covariates) {
    return options.coordinates(covariates);
  }

  /** Has a fit save the report that {@link #read} gave. */
  public static void apply(@Nullable ReportSettings page, FittedModel fit) {
    fit.report(page != null);
    if (page != null) {
      Inside.of(fit).report = page;
    }
  }

  /** Returns as {@link ReportOptions#read} does, or null for no report. */
  public @Nullable ReportSettings read(Path folder, CovariateTable covariates, int mostClusters) {
    return skipped ? null : options.read(folder, covariates, mostClusters);
  }
}
