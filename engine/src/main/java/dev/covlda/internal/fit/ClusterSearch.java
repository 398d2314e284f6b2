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
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the fewest clusters that predict what is held out about as well as any number that it
 * tried.
 */
final class ClusterSearch {
  private static final double HELD_OUT = 0.2;

  /** A cluster must add this many standard errors of score, as it must for `select`. */
  private static final double EVIDENCE = 2;

  /**
   * More is asked where the noise of the fits can alone exceed two: in short ones, or over many
   * cells.
   */
  private static final double EVIDENCE_TO_ADD = 3;

  private static final int REFINING_LENGTH = 300;

  /** A cluster that starts as half of another needs longer to find its place. */
  private static final int GROWING_LENGTH = 800;

  /** A cluster may help only once another has been added, so growth tries this many more. */
  private static final int PATIENCE = 3;

  /** One number of clusters: its better trial in each turn, and their pooled score. */
  private record Candidate(List<Trial.Outcome> outcomes, HeldOutScore score) {
    Trial.Outcome outcome() {
      return outcomes.get(0);
    }

    int clusters() {
      return outcome().shares().length;
    }

    boolean beats(Candidate other, double standardErrors) {
      return score.beats(other.score, standardErrors);
    }
  }

  private final List<Validation> validations = new ArrayList<>();
  private final ChainFactory whole;
  private final Runner runner;

  ClusterSearch(ChainFactory whole, Runner runner) {
    this.whole = whole;
    this.runner = runner;
    validations.add(validation(0));
  }

  private Validation validation(int turn) {
    return Validation.of(whole, HELD_OUT, whole.key("search"), turn);
  }

  /**
   * Returns the compositions at the chosen number of clusters, searching up from one. Past the
   * right number a score of cells is flat, so a search from above would stop at any bump. The
   * choice would also turn on which cells were hidden, so a small table hides each part in turn.
   */
  double[][] grow() {
    Counts counts = whole.counts();
    double[][] one = {
      CompositionMean.normalise(
          IntStream.range(0, counts.categories()).mapToDouble(counts::categoryTotal).toArray())
    };
    int turns = WorkLimit.turns(counts, (int) Math.round(1 / HELD_OUT));
    IntStream.range(1, turns).mapToObj(this::validation).forEach(validations::add);
    if (!validations.stream().allMatch(Validation::usable) || counts.units() < 2) {
      return one;
    }
    double evidence = turns == 1 ? EVIDENCE : EVIDENCE_TO_ADD;
    List<Candidate> tried = new ArrayList<>(List.of(fit(turn -> one, null, REFINING_LENGTH)));
    Candidate chosen = tried.get(0);
    while (tried.size()
        < Math.min(chosen.clusters() + PATIENCE, whole.settings().get(Settings.MAX_CHOSEN))) {
      Candidate last = tried.get(tried.size() - 1);
      tried.add(fit(turn -> withLargestSplit(last.outcomes().get(turn)), null, GROWING_LENGTH));
      ScoreCurve curve = new ScoreCurve(tried.stream().map(Candidate::score).toList());
      chosen = tried.get(curve.choose(evidence) - 1);
    }
    return chosen.outcome().composition();
  }

  /**
   * As {@link #grow}, but stepping from stick-breaking's clusters. That model has no covariates and
   * a fixed sparse prior, so it often splits a cluster or loses one.
   */
  double[][] refine(double[][] first) {
    if (!validations.get(0).usable() || whole.counts().units() < 2) {
      return first;
    }

    Candidate chosen = fit(turn -> first, null, REFINING_LENGTH);
    Candidate best = chosen;
    while (chosen.clusters() > 1) {
      double[][] without = withoutSmallest(chosen.outcome());
      Candidate fewer = fit(turn -> without, withClosestMerged(chosen.outcome()), REFINING_LENGTH);
      if (best.beats(fewer, EVIDENCE)) {
        break;
      }
      chosen = fewer;
      best = fewer.score().mean() > best.score().mean() ? fewer : best;
    }
    while (chosen.clusters() >= first.length
        && chosen.clusters() < whole.settings().get(Settings.MAX_CHOSEN)) {
      double[][] split = withLargestSplit(chosen.outcome());
      Candidate more = fit(turn -> split, null, REFINING_LENGTH);
      if (!more.beats(chosen, EVIDENCE_TO_ADD)) {
        break;
      }
      chosen = more;
    }
    return chosen.outcome().composition();
  }

  /**
   * Runs two trials in each turn and keeps the better. Without a second start, that one begins at
   * random.
   */
  private Candidate fit(IntFunction<double[][]> start, double @Nullable [][] second, int length) {
    int turns = validations.size();
    runner.plan(2L * turns * length);
    List<Validation.Scored> trials =
        runner.inParallel(
            2 * turns,
            (index, pool) -> {
              double[][] first = start.apply(index / 2);
              Trial.Orders orders =
                  new Trial.Orders(
                      "search-" + first.length + "-" + index,
                      "choosing clusters",
                      length,
                      index % 2 == 0 ? first : second,
                      true);
              return validations.get(index / 2).run(first.length, orders, runner, pool);
            });
    List<Validation.Scored> better =
        IntStream.range(0, turns)
            .mapToObj(
                turn ->
                    Collections.max(
                        trials.subList(2 * turn, 2 * turn + 2),
                        Comparator.comparingDouble(trial -> trial.score().mean())))
            .toList();
    return new Candidate(
        better.stream().map(Validation.Scored::outcome).toList(),
        better.stream().map(Validation.Scored::score).reduce(HeldOutScore::plus).orElseThrow());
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
