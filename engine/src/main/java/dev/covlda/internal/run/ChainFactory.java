package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.hamiltonian.HamiltonianMove;
import dev.covlda.internal.hamiltonian.HamiltonianPolicy;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import java.util.List;
import java.util.Optional;

/** Data laid out for sampling, which makes the chains that the settings ask for. */
public record ChainFactory(
    Counts counts,
    Design design,
    Settings settings,
    Scaling scaling,
    Kernels kernels,
    Placement placement) {
  /** Lays the data out on this machine. */
  public static ChainFactory of(Counts counts, Design design, Settings settings, Kernels kernels) {
    Scaling scaling = Scaling.of(design, settings.get(Settings.PRIOR_SCALE));
    Shard shard = new Shard(counts, design, scaling, settings.separateTotals());
    return new ChainFactory(
        counts,
        design,
        settings,
        scaling,
        kernels,
        (slot, spec, pool) -> new LocalUnits(shard, spec, pool));
  }

  /** Returns the chain that yields the fit's draws. */
  public ChainSpec regression(int clusters) {
    return spec(ChainSpec.Mixing.REGRESSION, clusters)
        .withHamiltonianPeriod(HamiltonianPolicy.CURRENT.period(settings, counts, clusters));
  }

  /**
   * Returns that chain with the moves that it had in the first of some slots to hold a checkpoint,
   * whichever moves a new chain would get.
   */
  public ChainSpec regression(int clusters, RunStore store, List<String> slots) {
    for (String slot : slots) {
      int[] period = new int[1];
      Optional<Checkpoints.Head> head =
          Checkpoints.load(store, slot, List.of(HamiltonianMove.storedPeriod(period)));
      if (head.isPresent()) {
        return regression(clusters)
            .withHamiltonianPeriod(
                head.get().format() == 1
                    ? HamiltonianPolicy.OF_FORMAT_ONE.period(settings, counts, clusters)
                    : period[0]);
      }
    }
    return regression(clusters);
  }

  /** Returns the chain of the model without covariates. */
  ChainSpec stickBreaking() {
    return spec(ChainSpec.Mixing.STICK_BREAKING, settings.stickClusters());
  }

  private ChainSpec spec(ChainSpec.Mixing mixing, int clusters) {
    return new ChainSpec(
        settings, mixing, clusters, counts.categories(), design.terms(), 0, kernels);
  }

  /** Returns a new chain, without state, for a slot. */
  public Chain open(String slot, ChainSpec spec, WorkerPool pool) {
    return new Chain(new ChainState(spec, scaling, placement.open(slot, spec, pool), pool));
  }

  /** Returns the parent of a slot's random streams. */
  public long key(String slot) {
    return Streams.child(settings.get(Settings.SEED), slot);
  }
}
