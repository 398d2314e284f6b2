package dev.covlda.io.internal.report;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user adds to a report.
 *
 * @param names by cluster, numbered from 0
 * @param coordinates none, or the two numeric covariates that place a unit on a map
 */
public record ReportSettings(
    @Nullable String title,
    Map<Integer, String> names,
    List<String> coordinates,
    @Nullable HeldOutCurve heldOut) {

  public static final ReportSettings NONE = new ReportSettings(null, Map.of(), List.of(), null);
}
