package dev.covlda.internal.predict;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Numbers of clusters compared by held-out score.
 *
 * @param rows by increasing number of clusters
 * @param best the number with the highest score
 * @param recommended the smallest number within two standard errors of the best
 */
public record Selection(List<Row> rows, int best, int recommended) {
  /** Past the true number scores differ by noise, which one standard error too often exceeds. */
  private static final double TOLERATED_ERRORS = 2;

  /** One number's score, and its paired difference from the best. */
  public record Row(
      int clusters, double score, double error, double difference, double differenceError) {}

  /** Fits one model to one split, and scores it. */
  public interface Scorer {
    HeldOutScore score(int clusters, int split);
  }

  /**
   * Scores every candidate on the same splits, and compares them.
   *
   * @throws IllegalArgumentException if a split leaves nothing to score
   */
  public static Selection run(List<Integer> candidates, int splits, Scorer scorer) {
    SortedMap<Integer, HeldOutScore> scores = new TreeMap<>();
    for (int split = 0; split < splits; split++) {
      for (int clusters : candidates) {
        HeldOutScore score = scorer.score(clusters, split);
        if (score.scoredTokens() == 0) {
          throw new IllegalArgumentException(
              "the counts are too few to hold any out: no held-out token has both its unit and its"
                  + " category among the rest");
        }
        scores.merge(clusters, score, HeldOutScore::plus);
      }
    }
    return of(scores);
  }

  static Selection of(SortedMap<Integer, HeldOutScore> scores) {
    var best =
        Collections.max(
            scores.entrySet(), Comparator.comparingDouble(entry -> entry.getValue().mean()));
    List<Row> rows =
        scores.entrySet().stream()
            .map(entry -> row(entry.getKey(), entry.getValue(), best.getValue()))
            .toList();
    int recommended =
        rows.stream()
            .filter(row -> -row.difference() <= TOLERATED_ERRORS * row.differenceError())
            .map(Row::clusters)
            .findFirst()
            .orElse(best.getKey());
    return new Selection(rows, best.getKey(), recommended);
  }

  private static Row row(int clusters, HeldOutScore score, HeldOutScore best) {
    HeldOutScore difference = score.minus(best);
    return new Row(
        clusters,
        score.mean(),
        score.standardError(),
        difference.mean(),
        difference.standardError());
  }
}
