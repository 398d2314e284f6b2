package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.CompositionMean;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the fewest clusters that predict what is held out as well as any number that it tried.
 */
final class ClusterSearch {
  private static final double HELD_OUT = 0.2;

  /** A cluster must add this many standard errors of score, as it must for `select`. */
  private static final double EVIDENCE = 2;

  /** Refining asks more of a new one, since the noise of its short fits can alone exceed two. */
  private static final double EVIDENCE_TO_ADD = 3;

  private static final int REFINING_LENGTH = 300;

  /** A cluster that starts as half of another needs longer to find its place. */
  private static final int GROWING_LENGTH = 800;

  /** A cluster may help only once another has been added, so growth tries this many more. */
  private static final int PATIENCE = 3;

  private record Candidate(Trial.Outcome outcome, HeldOutScore score) {
    int clusters() {
      return outcome.shares().length;
    }

    boolean beats(Candidate other, double standardErrors) {
      HeldOutScore gain = score.minus(other.score);
      return gain.mean() > standardErrors * gain.standardError();
    }
  }

  private final Validation validation;
  private final ChainFactory whole;
  private final Runner runner;

  ClusterSearch(ChainFactory whole, Runner runner) {

    this.whole = whole;
    this.runner = runner;
    validation = Validation.of(whole, HELD_OUT, whole.key("search"));
  }

  /**
   * Returns the compositions at the chosen number of clusters, searching up from one. Past the
   * right number a score of cells is flat, so a search from above would stop at any bump.
   */
  double[][] grow() {
    Counts counts = whole.counts();
    double[][] one = {
      CompositionMean.normalise(
          IntStream.range(0, counts.categories()).mapToDouble(counts::categoryTotal).toArray())
    };
    if (!validation.usable() || counts.units() < 2) {
      return one;
    }
    List<Candidate> tried = new ArrayList<>(List.of(fit(one, null, REFINING_LENGTH)));
    Candidate chosen = tried.get(0);
    while (tried.size()
        < Math.min(chosen.clusters() + PATIENCE, whole.settings().get(Settings.MAX_CHOSEN))) {
      tried.add(fit(withLargestSplit(tried.get(tried.size() - 1).outcome()), null, GROWING_LENGTH));
      Candidate best =
          Collections.max(tried, Comparator.comparingDouble(each -> each.score().mean()));
      chosen = tried.stream().filter(each -> !best.beats(each, EVIDENCE)).findFirst().orElseThrow();
    }
    return chosen.outcome().composition();
  }

  /**
   * As {@link #grow}, but stepping from stick-breaking's clusters. That model has no covariates and
   * a fixed sparse prior, so it often splits a cluster or loses one.
   */
  double[][] refine(double[][] first) {
    if (!validation.usable() || whole.counts().units() < 2) {
      return first;
    }

    Candidate chosen = fit(first, null, REFINING_LENGTH);
    Candidate best = chosen;
    while (chosen.clusters() > 1) {
      Candidate fewer =
          fit(
              withoutSmallest(chosen.outcome()),
              withClosestMerged(chosen.outcome()),
              REFINING_LENGTH);
      if (best.beats(fewer, EVIDENCE)) {
        break;
      }
      chosen = fewer;
      best = fewer.score().mean() > best.score().mean() ? fewer : best;
    }
    while (chosen.clusters() >= first.length
        && chosen.clusters() < whole.settings().get(Settings.MAX_CHOSEN)) {
      Candidate more = fit(withLargestSplit(chosen.outcome()), null, REFINING_LENGTH);
      if (!more.beats(chosen, EVIDENCE_TO_ADD)) {
        break;
      }
      chosen = more;
    }
    return chosen.outcome().composition();
  }

  /** Runs two trials and keeps the better. Without a second start, that one begins at random. */
  private Candidate fit(double[][] start, double @Nullable [][] second, int length) {
    int clusters = start.length;
    runner.plan(2L * length);
    return runner
        .inParallel(
            2,
            (index, pool) -> {
              double[][] from = index == 0 ? start : second;
              Trial.Orders orders =
                  new Trial.Orders(
                      "search-" + clusters + "-" + index, "choosing clusters", length, from, true);
              Validation.Scored scored = validation.run(clusters, orders, runner, pool);
              return new Candidate(scored.outcome(), scored.score());
            })
        .stream()
        .max(Comparator.comparingDouble(candidate -> candidate.score().mean()))
        .orElseThrow();
  }

  private static double[][] withoutSmallest(Trial.Outcome outcome) {
    return outcome.largest(outcome.shares().length - 1);
  }

  private static double[][] withClosestMerged(Trial.Outcome outcome) {
    double[][] composition = outcome.composition();
    int kept = 0;
    int dropped = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first < composition.length; first++) {
      for (int second = first + 1; second < composition.length; second++) {
        double distance = Assignment.totalVariation(composition[first], composition[second]);
        if (distance < least) {
          least = distance;
          kept = first;
          dropped = second;
        }
      }
    }
    double[] shares = outcome.shares();
    double weight = (shares[kept] + 1e-12) / (shares[kept] + shares[dropped] + 2e-12);
    double[][] merged = composition.clone();
    merged[kept] = composition[kept].clone();
    for (int category = 0; category < merged[kept].length; category++) {
      merged[kept][category] =
          weight * composition[kept][category] + (1 - weight) * composition[dropped][category];
    }
    int skipped = dropped;
    return IntStream.range(0, merged.length)
        .filter(cluster -> cluster != skipped)
        .mapToObj(cluster -> merged[cluster])
        .toArray(double[][]::new);
  }

  /** Deals each category's weight in the largest cluster at random between two new ones. */
  private double[][] withLargestSplit(Trial.Outcome outcome) {
    int clusters = outcome.shares().length;
    int largest = Ranking.decreasing(outcome.shares())[0];
    double[] parent = outcome.composition()[largest];
    double[][] grown = Arrays.copyOf(outcome.composition(), clusters + 1);
    UniformRandomProvider random = Streams.of(whole.key("search"), clusters);
    grown[largest] = Arrays.stream(parent).map(share -> share * random.nextDouble()).toArray();
    grown[clusters] =
        IntStream.range(0, parent.length)
            .mapToDouble(category -> parent[category] - grown[largest][category])
            .toArray();
    CompositionMean.normalise(grown[largest]);
    CompositionMean.normalise(grown[clusters]);
    return grown;
  }
}
