package dev.covlda.internal.result;

import dev.covlda.Dispersion;
import dev.covlda.internal.result.DrawVariable.Kind;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** The variables that every fit has. Format 1 stores these and no others, in this order. */
public final class PaperVariables {
  public static final String BETA = "beta";
  public static final String DISPERSION = "dispersion";

  /** The compositions' Dirichlet concentration, constant when fixed. */
  public static final String CONCENTRATION = "concentration";

  /** The log-likelihood of the counts, given the rates and the compositions. */
  public static final String LOG_LIKELIHOOD = "log_likelihood";

  /** The log posterior of the tokens' clusters and the parameters, up to a constant. */
  public static final String LOG_POSTERIOR = "lp";

  public static final String COMPOSITION = "composition";
  public static final String ABUNDANCE = "abundance";

  private PaperVariables() {}

  public static List<DrawVariable> small(int clusters, int terms, boolean sharedDispersion) {
    Dimension cluster = Dimension.clusters(clusters);
    return List.of(
        DrawVariable.small(BETA, Kind.PARAMETER, cluster, new Dimension(Dimension.TERM, terms)),
        new DrawVariable(
            DISPERSION, Kind.PARAMETER, sharedDispersion ? List.of() : List.of(cluster), 0),
        DrawVariable.small(CONCENTRATION, Kind.PARAMETER),
        DrawVariable.small(LOG_LIKELIHOOD, Kind.STATISTIC),
        DrawVariable.small(LOG_POSTERIOR, Kind.STATISTIC));
  }

  public static List<DrawVariable> all(
      Settings settings, int clusters, int terms, int units, int categories) {
    boolean keepAll = settings.get(Settings.KEEP_ALL_DRAWS);
    List<DrawVariable> all =
        new ArrayList<>(
            small(clusters, terms, settings.get(Settings.DISPERSION) == Dispersion.SHARED));
    all.add(composition(clusters, categories, keepAll));
    all.add(abundance(units, clusters, keepAll));
    return all;
  }

  /** Prediction needs compositions, so some are always kept. */
  public static DrawVariable composition(int clusters, int categories, boolean keepAll) {
    return new DrawVariable(
        COMPOSITION,
        Kind.LARGE,
        List.of(Dimension.clusters(clusters), new Dimension(Dimension.CATEGORY, categories)),
        SnapshotSchedule.cap(keepAll, 8L << 20, (long) clusters * categories, 2, 64));
  }

  public static DrawVariable abundance(int units, int clusters, boolean keepAll) {
    return new DrawVariable(
        ABUNDANCE,
        Kind.LARGE_COUNTS,
        List.of(new Dimension(Dimension.UNIT, units), Dimension.clusters(clusters)),
        SnapshotSchedule.cap(keepAll, 2L << 20, (long) units * clusters, 0, 32));
  }
}
