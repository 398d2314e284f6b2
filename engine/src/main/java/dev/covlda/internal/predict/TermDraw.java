package dev.covlda.internal.predict;

import dev.covlda.internal.predict.FittedLevels.Blend;
import dev.covlda.internal.predict.FittedLevels.Link;

/**
 * One draw of a random term in one regression: that of the clusters, or that of the total.
 *
 * @param firstPart where the regression's parts begin among those of a {@link ModelDraw}
 * @param effects as {@code [part * levels + level]}
 * @param sd by part
 * @param range NaN unless the term is a field
 */
record TermDraw(int firstPart, float[] effects, double[] sd, double range) {
  double effect(int part, int level) {
    return effects[part * (effects.length / sd.length) + level];
  }

  /** Adds, by part of the model, the mean and the variance of a level's effect times a weight. */
  void addTo(Link link, double weight, double[] means, double[] variances) {
    Blend blend = link.at(range);
    for (int part = 0; part < sd.length; part++) {
      for (int at = 0; at < blend.levels().length; at++) {
        means[firstPart + part] += weight * blend.weights()[at] * effect(part, blend.levels()[at]);
      }
      variances[firstPart + part] += blend.leftover() * weight * weight * sd[part] * sd[part];
    }
  }
}
