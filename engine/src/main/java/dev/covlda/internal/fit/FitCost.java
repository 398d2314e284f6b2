package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.hamiltonian.HamiltonianPolicy;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.settings.Settings;
import java.util.Optional;
import java.util.stream.IntStream;

/** Estimates of a fit's memory and time, from the sizes of its arrays and loops. */
public final class FitCost {
  private static final long FIXED_BYTES = 40L << 20;
  private static final double FIXED_NANOS = 50_000;

  /** A generational collector keeps long-lived arrays in about two thirds of the heap. */
  private static final double HEAP_PER_LIVE_BYTE = 1.35;

  private FitCost() {}

  /** Returns the least heap for a fit that stores its draws on disk, the counts included. */
  public static long bytes(Counts counts, int terms, Settings settings, int threads) {
    return bytes(counts, terms, settings, threads, 1);
  }

  /** Returns how many chains to run side by side. The other threads then work inside them. */
  static int chainsAtOnce(Counts counts, int terms, Settings settings, int threads, long heap) {
    int chains = threads;
    while (chains > 1 && bytes(counts, terms, settings, threads, chains) > 0.8 * heap) {
      chains--;
    }
    return chains;
  }

  static int mostClusters(Settings settings) {
    return settings.needsStickBreaking()
        ? settings.stickClusters()
        : settings.get(Settings.CLUSTERS).orElse(settings.get(Settings.MAX_CHOSEN));
  }

  private static long bytes(Counts counts, int terms, Settings settings, int threads, int chains) {
    double clusters = mostClusters(settings);
    double unitEntries = counts.units() * clusters;
    double categoryEntries = counts.categories() * clusters;
    double data = 16.0 * counts.cells() + counts.units() * (100 + 24.0 * terms);

    double hessians = 8.0 * clusters * terms * terms;
    double chain =
        24 * unitEntries + 32 * categoryEntries + 4 * hessians + Math.min(32 << 20, 32 * hessians);
    chain += settings.tokenUpdate().bytes(counts, mostClusters(settings));
    if (settings.get(Settings.KEEP_ALL_DRAWS)) {
      chain += 8 * unitEntries;
    }
    int moved = mostHamiltonianClusters(counts, settings);
    if (moved > 0) {
      chain +=
          (22 + moved / 4.0) * counts.cells()
              + moved * (80.0 * counts.units() + 100.0 * counts.categories());
    }
    double thread = 8 * categoryEntries + 30_000 * clusters;
    double starts = 8.0 * settings.fixedStarts() * categoryEntries;
    if (settings.get(Settings.STARTS).isEmpty()
        && WorkLimit.searches(
            settings, counts.cells(), settings.get(Settings.CLUSTERS).orElse(2))) {
      // A search takes the place of a chain, and its peaks and its layout of the table are kept.
      chain = Math.max(chain, 64.0 * counts.cells() + 60 * (unitEntries + categoryEntries));
      starts += data + 160 * (unitEntries + categoryEntries);
    }
    double given = Planner.of(settings).bytes(counts, mostClusters(settings));
    return FIXED_BYTES
        + (long) (HEAP_PER_LIVE_BYTE * (data + chains * chain + threads * thread + starts + given));
  }

  /**
   * Returns the most clusters at which the fit may make the Hamiltonian move, or 0. A number that
   * is chosen can have the move where the most that it might be has none.
   */
  static int mostHamiltonianClusters(Counts counts, Settings settings) {
    Optional<Integer> given = settings.get(Settings.CLUSTERS);
    return IntStream.rangeClosed(given.orElse(1), given.orElse(settings.get(Settings.MAX_CHOSEN)))
        .filter(clusters -> HamiltonianPolicy.CURRENT.period(settings, counts, clusters) > 0)
        .max()
        .orElse(0);
  }

  /**
   * Returns the wall time on a recent server core, within a factor of two or three. It leaves out
   * what --starts auto and --thin auto may add.
   */
  public static double seconds(Counts counts, Design design, Settings settings, int threads) {
    double nanos = iterationNanos(counts, design, settings, mostClusters(settings));
    double iterations =
        (double) Planner.of(settings).iterations()
            + settings.get(Settings.CHAINS)
                * Pace.first(settings).length(settings, settings.get(Settings.DRAWS));
    double slowdown = Kernels.best() == Kernels.VECTOR ? 1 : 2.5;
    return 2 + 1e-9 * nanos * iterations * slowdown / threads;
  }

  /** Returns the nominal time of one iteration. {@link WorkLimit} makes draws rest on it. */
  static double iterationNanos(Counts counts, Design design, Settings settings, int clusters) {
    double terms = design.terms().size();
    double perUnit =
        45
            + terms * (1 + 0.3 * terms)
            + design.randomTerms().stream().mapToDouble(term -> term.isField() ? 700 : 100).sum();
    double nanos =
        FIXED_NANOS
            + settings.tokenUpdate().nanos(counts, clusters)
            + clusters * (counts.units() * perUnit + 18.0 * counts.categories());
    if (HamiltonianPolicy.CURRENT.period(settings, counts, clusters) > 0) {
      nanos += 4 * gradientNanos(counts, clusters);
    }
    return nanos;
  }

  /** Returns the nominal time of one gradient, or of one pass of a search. */
  static double gradientNanos(Counts counts, double clusters) {
    return counts.cells() * (3 + 0.4 * clusters)
        + 12 * clusters * (counts.units() + counts.categories());
  }
}
