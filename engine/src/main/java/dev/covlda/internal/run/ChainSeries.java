package dev.covlda.internal.run;

import dev.covlda.Dispersion;
import dev.covlda.internal.result.DrawLayout;

/** The series in a chain's slot, in that chain's own order of clusters. */
record ChainSeries(DrawLayout layout, int units, int categories, boolean keepAll) {
  private static final long COMPOSITION_BUDGET = 8L << 20;
  private static final long ABUNDANCE_BUDGET = 2L << 20;

  static ChainSeries of(Settings settings, int clusters, int terms, int units, int categories) {
    int dispersions = settings.model().dispersion() == Dispersion.SHARED ? 1 : clusters;
    return new ChainSeries(
        new DrawLayout(clusters, terms, dispersions),
        units,
        categories,
        settings.sampler().keepAllDraws());
  }

  int drawBytes() {
    return Double.BYTES * layout.columns();
  }

  int compositionBytes() {
    return Float.BYTES * layout.clusters() * categories;
  }

  int abundanceBytes() {
    return Integer.BYTES * layout.clusters() * units;
  }

  RunStore.Series draws(RunStore store, int chain) {
    return store.series(RunStore.chainSlot(chain), "draws", drawBytes());
  }

  RunStore.Series compositions(RunStore store, int chain) {
    return store.series(RunStore.chainSlot(chain), "composition", compositionBytes());
  }

  RunStore.Series abundances(RunStore store, int chain) {
    return store.series(RunStore.chainSlot(chain), "abundance", abundanceBytes());
  }

  /** Prediction needs compositions, so there is always at least one. */
  SnapshotSchedule compositionSchedule() {
    return keepAll
        ? new SnapshotSchedule(Integer.MAX_VALUE)
        : SnapshotSchedule.within(COMPOSITION_BUDGET, compositionBytes(), 2, 64);
  }

  SnapshotSchedule abundanceSchedule() {
    return keepAll
        ? new SnapshotSchedule(Integer.MAX_VALUE)
        : SnapshotSchedule.within(ABUNDANCE_BUDGET, abundanceBytes(), 0, 32);
  }
}
