package dev.covlda.io.internal.publish;

import dev.covlda.Counts;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.io.internal.analysis.Effects;
import dev.covlda.io.internal.checks.FitChecks;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.output.ResultTables;
import dev.covlda.io.internal.report.Report;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.FactsJson;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes all of a fit's results. run.json goes first and returns last, so it marks a whole set. */
public final class ResultFiles {
  public static final String RUN = "run.json";

  /** In the order in which they are removed. */
  static final List<String> NAMES =
      List.of(
          RUN,
          "coefficients.csv",
          "composition.csv",
          "proportions.csv",
          "abundance.csv",
          "clusters.csv",
          ComponentTables.COMPONENTS,
          ComponentTables.GROUPS,
          ComponentTables.FIELDS,
          Effects.FILE,
          Report.NAME,
          FitFile.NAME);

  private static final int RUN_VERSION = 1;

  private ResultFiles() {}

  /**
   * Writes the files to a folder of their own, and removes the checkpoints of any fit that they
   * replace.
   *
   * @param sources the files that the fit came from, none of which may be lost
   */
  public static void save(
      Path path,
      boolean overwrite,
      Collection<Path> sources,
      StoredFit fit,
      List<Concern> warnings,
      @Nullable ReportSettings report) {
    List<String> names = Stream.concat(NAMES.stream(), Stream.of(CheckpointFolder.DATA)).toList();
    try (OutputFolder folder = OutputFolder.claim(path, overwrite, names, sources)) {
      CheckpointFolder.clear(folder);
      write(folder, fit, warnings, report);
    }
  }

  /** Writes the files. The summary's own warnings are recorded after those given. */
  static void write(
      OutputFolder folder, StoredFit fit, List<Concern> warnings, @Nullable ReportSettings report) {
    FitResult result = fit.result();
    if (report != null) {
      fit.locate(report.coordinates());
    }
    FitSummary summary = fit.summary(fit.record().level());
    folder.remove(NAMES);
    FitFile.write(folder.resolve(FitFile.NAME), fit);
    ResultTables.coefficients(folder.resolve("coefficients.csv"), summary);
    ResultTables.composition(folder.resolve("composition.csv"), result.counts(), result.means());
    // A fit that is spread over machines writes these in parts, and holds only a sample here.
    if (result.facts().whole() == null) {
      ResultTables.proportions(folder.resolve("proportions.csv"), result.counts(), result.means());
      ResultTables.abundance(folder.resolve("abundance.csv"), result.counts(), result.means());
    }
    ResultTables.clusters(folder.resolve("clusters.csv"), summary);
    ComponentTables components = new ComponentTables(fit, summary);
    components.write(folder);
    Effects.of(result, fit.covariates(), fit.coding(), summary.level())
        .write(folder.resolve(Effects.FILE));
    if (report != null) {
      Report.write(fit, summary.level(), report, folder.resolve(Report.NAME));
    }
    Json run = run(fit, summary, warnings).put("model", components.model());
    AtomicFile.writeText(folder.resolve(RUN), out -> out.write(run.indented()));
  }

  private static Json run(StoredFit fit, FitSummary summary, List<Concern> warnings) {
    FitResult result = fit.result();
    RunRecord record = fit.record();
    Counts counts = result.counts();
    ParameterSummary concentration = summary.concentration();
    List<Concern> all = Stream.concat(warnings.stream(), summary.warnings().stream()).toList();
    List<RunFacts.Chain> chains = result.facts().chains();
    return new Json()
        .put("format_version", RUN_VERSION)
        .put("command", record.command())
        .put("settings", record.flags())
        .put("seed", result.settings().get(Settings.SEED))
        .put("checksums", record.checksums())
        .put("versions", record.versions())
        .put("units", result.size().units())
        .put("categories", counts.categories())
        .put("tokens", result.size().tokens())
        .put("formula", fit.coding().formula())
        .put("terms", result.design().terms())
        .put("clusters", result.clusters())
        .put("chains", result.draws().chains())
        .put("draws", result.draws().length())
        .put(
            "starts", result.settings().get(Settings.INDEPENDENT_STARTS) ? "independent" : "shared")
        .put("dispersion", summary.dispersion())
        .put("dispersions", summary.dispersions().stream().map(ParameterSummary::mean).toList())
        .put(
            "concentration",
            concentration == null
                ? result.settings().plain(Settings.COMPOSITION_PRIOR)
                : concentration.mean())
        .put(
            "seconds_per_iteration",
            chains.stream()
                .mapToDouble(RunFacts.Chain::secondsPerIteration)
                .average()
                .orElseThrow())
        .putAll(FactsJson.write(result.facts()))
        .put("notes", record.notes())
        .put("warnings", all.stream().map(Concern::forCommand).toList())
        .put("warning_kinds", all.stream().map(each -> Forms.word(each.kind())).toList())
        .put("failed_checks", FitChecks.json(fit.findings()));
  }
}
