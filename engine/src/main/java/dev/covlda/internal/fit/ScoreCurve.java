package dev.covlda.internal.fit;

import dev.covlda.internal.predict.HeldOutScore;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The held-out scores of 1, 2, 3 and more clusters. A further cluster must gain both clearly more
 * than chance and enough to matter.
 */
record ScoreCurve(List<HeldOutScore> scores) {
  /**
   * The part of the gain so far that a cluster must add. On real tables the score creeps up without
   * end, by steps as small as the luck of a fit, and chance alone would say where that stops.
   */
  private static final double LEAST_GAIN = 0.03;

  /** Each of many true clusters adds little, so no more is asked than this part of their mean. */
  private static final double LEAST_OF_MEAN = 0.25;

  /** Returns the number to use, where a gain is clear at so many standard errors. */
  int choose(double standardErrors) {
    HeldOutScore best = Collections.max(scores, Comparator.comparingDouble(HeldOutScore::mean));
    int most = mostThatMatter();
    int clusters = 1;
    while (clusters < most && best.beats(scores.get(clusters - 1), standardErrors)) {
      clusters++;
    }
    return clusters;
  }

  /** A cluster that adds too little still counts if later ones make up for it. */
  private int mostThatMatter() {
    int kept = 1;
    for (int more = 2; more <= scores.size(); more++) {
      double price = gain(kept) * Math.min(LEAST_GAIN, LEAST_OF_MEAN / kept);
      if (gain(more) - gain(kept) > (more - kept) * price) {
        kept = more;
      }
    }
    return kept;
  }

  private double gain(int clusters) {
    return scores.get(clusters - 1).mean() - scores.get(0).mean();
  }
}
