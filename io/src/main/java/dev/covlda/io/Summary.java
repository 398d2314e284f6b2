package dev.covlda.io;

import dev.covlda.Interval;
import dev.covlda.internal.predict.Band;

/**
 * The posterior of one number, in short.
 *
 * @param mean its mean
 * @param interval its credible interval, at the {@link FittedModel#level level} of the fit
 */
public record Summary(double mean, Interval interval) {
  static Summary of(Band band) {
    return new Summary(band.mean(), new Interval(band.lower(), band.upper()));
  }
}
