package dev.covlda.internal.search;

import dev.covlda.Counts;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import java.util.List;

/**
 * What a search climbs: the paper's model, with the dispersion and the concentration that a trial
 * found. It only proposes starts, so it may stand in roughly for separate totals and random terms.
 */
public record Terrain(
    ChainSpec spec,
    Counts counts,
    List<Block> blocks,
    DesignRows rows,
    double dispersion,
    double concentration) {
  /** The search has no random effects, so the rates must be free to take their place. */
  private static final double DISPERSION_WITHOUT_EFFECTS = 0.5;

  public static Terrain of(ChainFactory factory, int clusters, Trial.Scales scales) {
    Counts counts = factory.counts();
    ChainSpec spec = factory.regression(clusters);
    List<Block> blocks =
        List.of(new Shard(counts, factory.design(), factory.scaling(), false).blocks);
    DesignRows rows = DesignRows.joining(blocks);
    if (spec.separateTotals()) {
      double usual = 1 + (double) counts.tokens() / counts.units();
      Arrays.setAll(rows.offset(), unit -> Math.log((1.0 + counts.unitTotal(unit)) / usual));
    }
    return new Terrain(
        spec,
        counts,
        blocks,
        rows,
        factory.design().randomTerms().isEmpty()
            ? scales.dispersion()
            : Math.min(DISPERSION_WITHOUT_EFFECTS, scales.dispersion()),
        scales.concentration());
  }

  /** Returns about the posterior sd of the log-likelihood: the root of half the parameters. */
  public static double spread(Counts counts, int clusters) {
    return Math.sqrt(0.5 * clusters * ((double) counts.units() + counts.categories()));
  }
}
