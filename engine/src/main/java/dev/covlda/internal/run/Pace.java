package dev.covlda.internal.run;

import dev.covlda.internal.settings.Settings;

/**
 * How one round of the chains runs. Only --thin auto has more rounds than one.
 *
 * @param round counted from 0; later rounds continue the one before, and need no warm-up
 * @param intense whether every iteration makes the Hamiltonian move
 */
public record Pace(int round, int thin, boolean intense) {
  public static Pace first(Settings settings) {
    return new Pace(0, settings.get(Settings.THIN).orElse(1), false);
  }

  /** Returns a chain's iterations up to and including a number of draws. */
  public long length(Settings settings, int draws) {
    int warmup = Math.max(0, settings.get(Settings.WARMUP) - settings.startLength());
    return (round == 0 ? warmup : 0) + (long) draws * thin;
  }
}
