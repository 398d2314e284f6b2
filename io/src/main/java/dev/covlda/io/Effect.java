package dev.covlda.io;

import dev.covlda.io.internal.analysis.Effects;

/**
 * What a change in one covariate does to one cluster, averaged over the units. A number goes from
 * its lower to its upper quartile, and a factor from its reference level to another.
 */
public final class Effect {
  private final Effects.Row row;

  Effect(Effects.Row row) {
    this.row = row;
  }

  /** Returns the cluster, from 0. */
  public int cluster() {
    return row.cluster();
  }

  /** Returns the covariate's name. */
  public String covariate() {
    return row.covariate();
  }

  /** Returns the covariate's value before the change, as text. */
  public String from() {
    return row.from();
  }

  /** Returns its value after the change. */
  public String to() {
    return row.to();
  }

  /** Returns the factor by which the cluster's expected abundance changes. */
  public Summary rateRatio() {
    return Summary.of(row.contrast().rateRatio());
  }

  /** Returns the change in its expected tokens in a unit. */
  public Summary abundanceChange() {
    return Summary.of(row.contrast().abundanceChange());
  }

  /** Returns the change in its expected proportion. */
  public Summary proportionChange() {
    return Summary.of(row.contrast().proportionChange());
  }

  @Override
  public String toString() {
    return "Effect[cluster="
        + cluster()
        + ", "
        + covariate()
        + " from "
        + from()
        + " to "
        + to()
        + ", rateRatio="
        + rateRatio().mean()
        + "]";
  }
}
