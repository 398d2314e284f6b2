package dev.covlda.cli.internal.options;

import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.report.ClusterNames;
import dev.covlda.io.internal.report.HeldOutCurve;
import dev.covlda.io.internal.report.MapData;
import dev.covlda.io.internal.report.ReportSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for what a user adds to report.html. */
public final class ReportOptions {
  @Option(
      names = "--coordinates",
      paramLabel = "X,Y",
      description =
          "Two columns of the covariates file that hold positions. The report maps each cluster, and the fit is checked for correlation between neighbours.")
  private @Nullable String coordinates;

  @Option(
      names = "--names",
      paramLabel = "FILE",
      description = "Names for the clusters in the report: a table with the header cluster,name.")
  private @Nullable Path names;

  @Option(
      names = "--select",
      paramLabel = "DIR",
      description =
          "The output of covlda select, for the report's held-out curve. Default: the fit's"
              + " folder, if it holds select.csv.")
  private @Nullable Path select;

  @Option(names = "--title", paramLabel = "TEXT", description = "The report's heading.")
  private @Nullable String title;

  /**
   * Reads the files and checks the flags. A fit calls this before it samples.
   *
   * @param folder the fit's folder
   * @param mostClusters the number of clusters, or the most that the fit may choose
   */
  public ReportSettings read(Path folder, CovariateTable covariates, int mostClusters) {
    List<String> axes = coordinates(covariates);
    Path selection = select == null && HeldOutCurve.isIn(folder) ? folder : select;
    return new ReportSettings(
        title,
        names == null ? Map.of() : ClusterNames.read(names, mostClusters),
        axes,
        selection == null ? null : HeldOutCurve.read(selection));
  }

  /** Returns the checked columns of --coordinates, or none. */
  List<String> coordinates(CovariateTable covariates) {
    if (coordinates == null) {
      return List.of();
    }
    List<String> axes = List.of(coordinates.strip().split("\\s*,\\s*", -1));
    MapData.check(covariates, axes);
    return axes;
  }

  /** Returns whether a flag was given that only makes sense with a fit. */
  public boolean needsFit() {
    return coordinates != null || names != null || select != null;
  }

  public @Nullable String title() {
    return title;
  }
}
