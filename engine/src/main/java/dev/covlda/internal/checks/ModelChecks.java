package dev.covlda.internal.checks;

import dev.covlda.Counts;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Runs every check that a fit has no remedy for. One fit always gives the same findings. */
public final class ModelChecks {
  private static final long STREAM_KEY = 0x6d6973666974L;
  private static final int DRAWS = 4;
  private static final int SAMPLED_UNITS = 2000;

  /**
   * With many clusters fewer units are sampled, down to a tenth, so as to check about so many
   * rates.
   */
  private static final int SAMPLED_RATES = 100_000;

  /** With fewer units the standard errors cannot be trusted. */
  private static final int LEAST_UNITS = 20;

  private record Paired(Suspect suspect, Pairs pairs) {}

  private final FitResult fit;
  private final UniformRandomProvider random;
  private final List<Paired> paired;
  private final int[] units;
  private final Likeness likeness;
  private final TotalSpread totals = new TotalSpread();
  private final SharedRise rise;
  private final CellSpread cells = new CellSpread();

  private ModelChecks(FitResult fit, List<Suspect> suspects) {
    this.fit = fit;
    random = Streams.of(fit.settings().get(Settings.SEED), STREAM_KEY);
    int[] order = ArraySampler.shuffle(random, IntStream.range(0, fit.counts().units()).toArray());
    paired = suspects.stream().map(each -> new Paired(each, new Pairs(each, order))).toList();
    BitSet chosen = new BitSet();
    int affordable = Math.max(SAMPLED_UNITS / 10, SAMPLED_RATES / fit.clusters());
    Arrays.stream(order).limit(Math.min(SAMPLED_UNITS, affordable)).forEach(chosen::set);
    paired.forEach(each -> chosen.or(each.pairs().units()));
    units = chosen.stream().toArray();
    likeness = new Likeness(units, UnitDraw.residuals(fit));
    rise = new SharedRise(fit.clusters());
  }

  /** Checks totals and cells, and likeness along each suspect. Returns the checks that failed. */
  public static List<Finding> of(FitResult fit, List<Suspect> suspects) {
    if (fit.counts().units() < LEAST_UNITS) {
      return List.of();
    }
    ModelChecks checks = new ModelChecks(fit, suspects);
    FittedDraw.spread(fit, DRAWS).forEachOrdered(checks::add);
    List<Finding> findings = checks.likenesses();
    checks
        .totals
        .misfit()
        .map(found -> Advice.totalSpread(fit.settings(), found))
        .or(() -> checks.rise.excess().map(found -> Advice.sharedRise(fit.settings(), found)))
        .ifPresent(findings::add);
    checks.cells.excess().ifPresent(found -> findings.add(Advice.clumps(fit.settings(), found)));
    return List.copyOf(findings);
  }

  private void add(FittedDraw model) {
    // With one cluster, a separate total is the same model.
    boolean checksTotals = !fit.settings().separateTotals() && fit.clusters() > 1;
    boolean checksCells = !fit.settings().clumped();
    if (!checksTotals && !checksCells && paired.isEmpty()) {
      return;
    }
    Counts counts = fit.counts();
    UnitDraw drawn = new UnitDraw(fit, model, random);
    double[][] residuals = new double[UnitDraw.residuals(fit)][units.length];
    for (int at = 0; at < units.length; at++) {
      int unit = units[at];
      drawn.draw(unit);
      for (int index = 0; index < residuals.length; index++) {
        residuals[index][at] = drawn.residual(index);
      }
      if (checksTotals) {
        totals.add(drawn);
      }
      if (checksCells) {
        for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
          cells.add(counts.count(cell), drawn.cellMean(counts.category(cell)));
        }
      }
    }
    double[][] ranks = Arrays.stream(residuals).map(ModelChecks::ranks).toArray(double[][]::new);
    likeness.add(ranks);
    if (checksTotals) {
      totals.endDraw();
      rise.add(ranks);
    }
    cells.endDraw();
  }

  /** Returns ranks from -1/2 to 1/2, which tame the long tails of a gamma. */
  private static double[] ranks(double[] values) {
    int[] order = Ranking.decreasing(values);
    double[] ranks = new double[values.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = 0.5 - (rank + 0.5) / order.length;
    }
    return ranks;
  }

  /**
   * Takes groups first, from the most alike. Once a grouping is blamed, pairs within its groups no
   * longer count, so that one cause does not get a warning for every column that echoes it.
   */
  private List<Finding> likenesses() {
    Comparator<Paired> groupsFirst = Comparator.comparing(each -> !each.suspect().isGrouping());
    List<Paired> failing =
        paired.stream()
            .filter(each -> excess(each, List.of()).isPresent())
            .sorted(
                groupsFirst.thenComparingDouble(
                    each -> -excess(each, List.of()).orElseThrow().size()))
            .toList();
    List<Suspect> blamed = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (Paired each : failing) {
      Optional<Evidence> left = excess(each, blamed);
      if (left.isPresent()) {
        blamed.add(each.suspect());
        findings.add(Advice.likeness(each.suspect(), left.get()));
      }
    }
    return findings;
  }

  private Optional<Evidence> excess(Paired each, List<Suspect> blamed) {
    return likeness.excess(
        each.pairs().all().stream()
            .filter(
                pair -> blamed.stream().noneMatch(by -> by.inOneGroup(pair.one(), pair.other())))
            .toList());
  }
}
