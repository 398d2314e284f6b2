package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.internal.kernel.Kernels;

/** Estimates of a fit's memory and time, from the sizes of its arrays and loops. */
public final class FitCost {
  private static final long FIXED_BYTES = 40L << 20;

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
    Settings.Model model = settings.model();
    Integer given = model.clusters();
    return given == null || model.needsStickBreaking() ? model.stickClusters() : given;
  }

  private static long bytes(Counts counts, int terms, Settings settings, int threads, int chains) {
    double clusters = mostClusters(settings);
    double unitEntries = counts.units() * clusters;
    double categoryEntries = counts.categories() * clusters;
    double data = 16.0 * counts.cells() + counts.units() * (100 + 24.0 * terms);
    if (settings.model().clusters() == null && settings.model().method() == Method.JOINT) {
      // The search for the number of clusters splits the table and lays one part out again.
      data *= 2.5;
    }
    double hessians = 8.0 * clusters * terms * terms;
    double chain =
        24 * unitEntries + 32 * categoryEntries + 4 * hessians + Math.min(32 << 20, 32 * hessians);
    if (settings.model().method() == Method.PUBLISHED) {
      // Counts by cell and cluster, with padding.
      chain += 6 * (2 + clusters) * counts.cells();
    } else if (settings.sampler().kernel() == Kernel.COLLAPSED) {
      chain += 4.0 * counts.tokens();
    }
    if (settings.sampler().keepAllDraws()) {
      chain += 8 * unitEntries;
    }
    if (hasGradientMoves(counts, settings)) {
      chain += 22.0 * counts.cells() + 80 * unitEntries + 100 * categoryEntries;
    }
    double thread = 8 * categoryEntries + 22_000 * clusters;
    double starts = 8.0 * settings.sampler().starts() * categoryEntries;
    double given =
        settings.model().method() == Method.JOINT
            ? 0
            : Math.max(StickBreakingRun.STORED_BYTES, 40 * categoryEntries);
    return FIXED_BYTES
        + (long) (HEAP_PER_LIVE_BYTE * (data + chains * chain + threads * thread + starts + given));
  }

  private static boolean hasGradientMoves(Counts counts, Settings settings) {
    return GradientPolicy.period(
            settings,
            counts.units(),
            counts.categories(),
            counts.cells(),
            counts.tokens(),
            mostClusters(settings))
        > 0;
  }

  private static double allocationNanos(Counts counts, Settings settings) {
    double clusters = mostClusters(settings);
    if (settings.model().method() == Method.PUBLISHED) {
      return clusters * (2.0 * counts.tokens() + 3.0 * counts.cells());
    }
    return settings.sampler().kernel() == Kernel.COLLAPSED
        ? counts.tokens() * (30 + clusters)
        : counts.cells() * (3 + 0.2 * clusters)
            + Math.min(4.0 * counts.tokens(), 30 * clusters * counts.cells());
  }

  /** Returns the wall time on a recent server core, within a factor of two or three. */
  public static double seconds(Counts counts, Design design, Settings settings, int threads) {
    double clusters = mostClusters(settings);
    double terms = design.terms().size();
    double nanos =
        allocationNanos(counts, settings)
            + clusters
                * (counts.units() * (45 + terms * (1 + 0.3 * terms)) + 18.0 * counts.categories());
    if (hasGradientMoves(counts, settings)) {
      nanos +=
          4
              * (counts.cells() * (3 + 0.4 * clusters)
                  + 12 * clusters * (counts.units() + counts.categories()));
    }
    double iterations =
        (double) Planner.iterations(settings)
            + settings.sampler().chains() * ChainRun.length(settings, settings.length().draws());
    double slowdown = Kernels.best() == Kernels.VECTOR ? 1 : 2.5;
    return 2 + 1e-9 * nanos * iterations * slowdown / threads;
  }
}
