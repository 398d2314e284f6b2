package dev.covlda.io.internal.report;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.TableSize;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.SettingsJson;
import dev.covlda.io.internal.store.StoredFit;

/** The data, model and settings that a fit came from. */
final class MethodData {
  private MethodData() {}

  static Json of(StoredFit fit, FitSummary summary) {
    FitResult result = fit.result();
    Counts counts = result.counts();
    TableSize size = result.size();
    RunRecord record = fit.record();
    ParameterSummary concentration = summary.concentration();
    // As text, since a script's numbers would lose the last digits of a long seed.
    String seed = Long.toString(result.settings().get(Settings.SEED));
    return new Json()
        .put("units", size.units())
        .put("categories", counts.categories())
        .put("tokens", size.tokens())
        .put("cells", size.cells())
        .put("formula", fit.coding().formula())
        .put("variables", fit.coding().fixedVariables().stream().map(Compact::name).toList())
        .put("terms", result.design().terms().size())
        .put("chains", result.draws().chains())
        .put("draws", result.draws().length())
        .put("thin", result.thin())
        .put("starts", result.starts())
        .put(
            "dispersions",
            summary.dispersions().stream()
                .map(posterior -> Compact.band(Comparison.band(posterior, 1)))
                .toList())
        .put("concentration", concentration == null ? null : concentration.mean())
        .put("settings", SettingsJson.write(result.settings()).put("seed", seed))
        .put("inputs", record.inputs())
        .put("command", record.command())
        .put("versions", record.versions())
        .put("checksums", record.checksums())
        .put("notes", record.notes());
  }
}
