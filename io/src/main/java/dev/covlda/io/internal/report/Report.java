package dev.covlda.io.internal.report;

import dev.covlda.internal.summary.FitSummary;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes report.html. Java only gathers numbers and names; the scripts beside this class word and
 * draw them. Every section has a budget, so the page stays small however large the fit is.
 */
public final class Report {
  public static final String NAME = "report.html";

  private Report() {}

  /** Writes the page of a fit, with intervals at a level such as 0.95. */
  public static void write(StoredFit fit, double level, ReportSettings settings, Path file) {
    fit.locate(settings.coordinates());
    FitSummary summary = fit.summary(level);
    HeldOutCurve heldOut = settings.heldOut();
    Json data =
        new Json()
            .put("title", settings.title())
            .put("level", level)
            .put("trust", TrustData.of(fit, summary))
            .putAll(ClusterData.of(fit.result(), summary, settings.names()))
            .putAll(EffectData.of(fit, summary))
            .put("variation", VariationData.of(fit, summary))
            .put("units", UnitData.of(fit))
            .put("maps", MapData.of(fit, settings.coordinates()))
            .put("checks", CheckData.of(fit.result(), level))
            .put("heldOut", heldOut == null ? null : heldOut.json(fit.record().checksums()))
            .put("method", MethodData.of(fit, summary));
    Page.write(data, file);
  }

  /** Writes a page of the held-out curve alone, for a folder of {@code select} without a fit. */
  public static void writeHeldOut(HeldOutCurve curve, @Nullable String title, Path file) {
    Json heldOut = curve.json(curve.checksums());
    Page.write(new Json().put("title", title).put("heldOut", heldOut), file);
  }
}
