package dev.covlda.cli.internal.terminal;

import dev.covlda.internal.predict.Band;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.Standing;
import dev.covlda.io.internal.input.ShortNames;
import dev.covlda.io.internal.report.Comparison;
import dev.covlda.io.internal.store.StoredFit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The largest clear effects of a fit, in words. */
record EffectsView(StoredFit fit, FitSummary summary) {
  private static final int SHOWN = 8;
  private static final int LONGEST_NAME = 40;

  /** Past this ratio, a larger cluster matters more than a larger effect. */
  private static final double LARGE_RATIO = 5;

  private record Effect(Comparison comparison, int cluster, boolean survives, boolean settled) {
    Band ratio() {
      return comparison.ratios().get(cluster);
    }
  }

  /** Returns no lines where no covariate has a clear effect through a single coefficient. */
  List<String> lines() {
    List<Standing> standings =
        IntStream.range(0, fit.result().clusters())
            .mapToObj(cluster -> Standing.of(fit.result(), summary, cluster))
            .toList();
    return Comparison.direct(fit, summary).stream()
        .flatMap(
            comparison ->
                IntStream.range(0, standings.size())
                    .filter(comparison::clear)
                    .mapToObj(
                        cluster ->
                            new Effect(
                                comparison,
                                cluster,
                                comparison.survives(fit.result(), summary, cluster),
                                standings.get(cluster) != Standing.UNSETTLED)))
        .sorted(
            Comparator.comparing((Effect effect) -> effect.survives && effect.settled)
                .thenComparingDouble(this::importance)
                .reversed())
        .limit(SHOWN)
        .map(EffectsView::sentence)
        .toList();
  }

  /** Ranks an effect by the least change that its interval allows, and by its cluster's size. */
  private double importance(Effect effect) {
    double least =
        Math.min(
            Math.abs(Math.log(effect.ratio().lower())), Math.abs(Math.log(effect.ratio().upper())));
    return Math.min(least, Math.log(LARGE_RATIO))
        * Math.sqrt(summary.clusters().get(effect.cluster).share());
  }

  private static String sentence(Effect effect) {
    Band ratio = effect.ratio();
    // A ratio near 1 needs more digits to differ from it.
    double nearest = Math.min(Math.abs(ratio.lower() - 1), Math.abs(ratio.upper() - 1));
    int digits = (int) Math.max(3, Math.min(8, 1 - Math.floor(Math.log10(nearest))));
    return ("  Cluster " + (effect.cluster + 1) + " has " + rounded(ratio.mean(), digits))
        + (" times the abundance (" + rounded(ratio.lower(), digits))
        + (" to " + rounded(ratio.upper(), digits) + ") " + change(effect.comparison))
        + (effect.survives ? "." : ", but not in all starts.");
  }

  private static String change(Comparison comparison) {
    String name = ShortNames.cut(comparison.covariate(), LONGEST_NAME);
    String step = rounded(comparison.step(), 3);
    return switch (comparison.kind()) {
      case STEP -> "for each " + step + " more of " + name;
      case DAYS -> "for each " + (step.equals("1") ? "day" : step + " days") + " later in " + name;
      default ->
          ("where " + name + " is " + ShortNames.cut(comparison.to(), LONGEST_NAME))
              + (" rather than " + ShortNames.cut(comparison.from(), LONGEST_NAME));
    };
  }

  private static String rounded(double value, int digits) {
    if (!(value > 1e-6 && value < 1e9)) {
      return TextTable.format("%.2g", value);
    }
    return BigDecimal.valueOf(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }
}
