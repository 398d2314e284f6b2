package dev.covlda.io.internal.task;

import dev.covlda.Design;
import dev.covlda.Progress;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.predict.ClusterPredictor;
import dev.covlda.internal.predict.CountPredictor;
import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.analysis.PredictionFiles;
import dev.covlda.io.internal.input.Names;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Predicts units from their covariates. It reads the draws when they are first wanted. */
public final class Predicting extends NewUnitWork {
  private static final long MOST_INTERVAL_CELLS = 200_000;
  private static final long MOST_TABLE_CELLS = 50_000_000;
  private static final int FEW_DRAWS = 40;

  public final Design design;

  // Whether the files hold these. Null leaves them out of large tables.
  public @Nullable Boolean intervals;
  public @Nullable Boolean countTable;

  private final double level;
  private @Nullable ClusterPredictor clusters;
  private @Nullable CountPredictor counts;

  public Predicting(OpenFit fit, GivenUnits given) {
    super(fit, given);
    level = fit.level();
    design = code(null);
    fit.stored.findings().stream()
        .filter(finding -> finding.kind() == Finding.Kind.TOTALS)
        .forEach(finding -> notices.warn(finding.warning()));
  }

  public synchronized ClusterPredictor clusters() {
    if (clusters == null) {
      clusters = new ClusterPredictor(fit.result(), level, seed);
    }
    return clusters;
  }

  public synchronized CountPredictor counts() {
    if (counts == null) {
      counts = new CountPredictor(fit.result(), level, seed);
      if (counts.draws() < FEW_DRAWS) {
        notices.warn(
            Warning.Kind.TOO_FEW_DRAWS,
            ("The count table rests on " + Names.amount(counts.draws(), "draw"))
                + " of the compositions, so it is rough.");
      }
    }
    return counts;
  }

  @Override
  void write(Path folder) {
    FitResult result = fit.result();
    List<String> categories = result.counts().categoryNames();
    long cells = (long) design.units() * categories.size();
    boolean clusterIntervals =
        wantsIntervals((long) design.units() * result.clusters(), "abundances");
    Remedy table = new Remedy.Worded("--count-table", "countTable(true)");
    boolean withCounts = wanted(countTable, cells, MOST_TABLE_CELLS, "the count table", table);
    boolean countIntervals = withCounts && wantsIntervals(cells, "counts");
    long steps = (withCounts ? 2L : 1L) * design.units();
    AtomicLong done = new AtomicLong();
    PredictionFiles files =
        new PredictionFiles(
            folder,
            design,
            unitNames(),
            fit.threads,
            () -> fit.listener.accept(new Progress("predicting", done.incrementAndGet(), steps)));
    files.writeClusters(clusters(), result.clusters(), clusterIntervals);
    if (withCounts) {
      files.writeCounts(counts(), categories, countIntervals);
    }
  }

  private boolean wantsIntervals(long cells, String table) {
    Remedy all = new Remedy.Worded("--intervals", "intervals(true)");
    return wanted(intervals, cells, MOST_INTERVAL_CELLS, "the intervals of " + table, all);
  }

  /** Follows the user's choice, or else leaves out what is large and says so. */
  private boolean wanted(@Nullable Boolean choice, long cells, long most, String part, Remedy all) {
    if (choice == null && cells > most) {
      notices.note(
          "Left out " + part + " (" + Names.amount(cells, "cell") + "). Add ",
          all,
          " to have all.");
    }
    return choice == null ? cells <= most : choice;
  }
}
