package dev.covlda.io.internal.output;

import dev.covlda.Counts;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The CSV tables of a fit. Clusters are numbered from 1. */
public final class ResultTables {
  private static final String LIST_SEPARATOR = "; ";

  private ResultTables() {}

  /** The numbers of a table with a column for each cluster. */
  public interface Cells {
    double get(int row, int cluster);
  }

  public static void coefficients(Path file, FitSummary summary) {
    String header =
        "cluster,term,mean,sd,lower,upper,significant,rate_ratio,rhat,ess_bulk,ess_tail,survival";
    CsvOutput.write(
        file,
        List.of(header.split(",")),
        csv -> {
          for (FitSummary.Coefficient row : summary.coefficients()) {
            ParameterSummary posterior = row.posterior();
            csv.number(row.cluster() + 1L).text(row.term());
            csv.number(posterior.mean()).number(posterior.sd());
            csv.number(posterior.lower()).number(posterior.upper());
            csv.flag(posterior.significant()).number(row.rateRatio());
            csv.number((float) posterior.rhat());
            csv.number((float) posterior.essBulk()).number((float) posterior.essTail());
            csv.number((float) row.survival());
            csv.endRow();
          }
        });
  }

  public static void clusters(Path file, FitSummary summary) {
    CsvOutput.write(
        file,
        List.of(
            "cluster", "share", "coherence", "stability", "top_categories", "relevant_categories"),
        csv -> {
          for (FitSummary.Cluster row : summary.clusters()) {
            csv.number(row.cluster() + 1L).number(row.share()).number(row.coherence());
            csv.number(Objects.requireNonNullElse(row.stability(), Double.NaN));
            csv.text(joined(row.topCategories())).text(joined(row.relevantCategories()));
            csv.endRow();
          }
        });
  }

  /** A spreadsheet that splits on semicolons makes a cell of each name, so each is guarded. */
  private static String joined(List<String> names) {
    return String.join(LIST_SEPARATOR, names.stream().map(CsvOutput::guarded).toList());
  }

  public static void composition(Path file, Counts counts, Means means) {
    matrix(
        file,
        "category",
        counts.categoryNames(),
        means.composition().length,
        (category, cluster) -> means.composition()[cluster][category]);
  }

  public static void proportions(Path file, Counts counts, Means means) {
    matrix(
        file,
        "unit",
        counts.unitNames(),
        means.composition().length,
        (unit, cluster) -> means.proportion(unit, cluster, counts.unitTotal(unit)));
  }

  public static void abundance(Path file, Counts counts, Means means) {
    int clusters = means.composition().length;
    matrix(
        file,
        "unit",
        counts.unitNames(),
        means.composition().length,
        (unit, cluster) -> means.abundance()[unit * clusters + cluster]);
  }

  /** Writes a row for each name and a column for each cluster. */
  public static void matrix(Path file, String key, List<String> names, int clusters, Cells cells) {
    AtomicFile.writeText(file, out -> matrix(out, key, names, clusters, cells));
  }

  /** Writes such a table, or a part of one, and leaves the writer open. */
  public static void matrix(Writer out, String key, List<String> names, int clusters, Cells cells)
      throws IOException {
    CsvOutput.write(
        out,
        CsvOutput.clusterHeader(key, clusters),
        csv -> {
          for (int row = 0; row < names.size(); row++) {
            csv.text(names.get(row));
            for (int cluster = 0; cluster < clusters; cluster++) {
              csv.number((float) cells.get(row, cluster));
            }
            csv.endRow();
          }
        });
  }
}
