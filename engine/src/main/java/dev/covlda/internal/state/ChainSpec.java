package dev.covlda.internal.state;

import dev.covlda.Dispersion;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.settings.Approach;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.settings.TokenUpdate;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * What one chain samples.
 *
 * @param hamiltonianPeriod the iterations from one Hamiltonian move to the next, or 0 for none
 */
public record ChainSpec(
    Settings settings,
    Mixing mixing,
    int clusters,
    int categories,
    List<String> termNames,
    int hamiltonianPeriod,
    Kernels kernels)
    implements Serializable {
  /** How units come by their clusters. */
  public enum Mixing {
    REGRESSION,
    STICK_BREAKING
  }

  public int terms() {
    return termNames.size();
  }

  public int stride() {
    return kernels.stride(clusters);
  }

  /** Returns the number of distinct dispersions. */
  public int dispersions() {
    return settings.get(Settings.DISPERSION) == Dispersion.SHARED ? 1 : clusters;
  }

  public boolean separateTotals() {
    return mixing == Mixing.REGRESSION && settings.separateTotals();
  }

  public boolean clumped() {
    return mixing == Mixing.REGRESSION && settings.clumped();
  }

  /** Returns the responses that have a regression. */
  public List<Response> responses() {
    if (mixing == Mixing.STICK_BREAKING) {
      return List.of();
    }
    return separateTotals() ? List.of(Response.values()) : List.of(Response.CLUSTERS);
  }

  public TokenUpdate update() {
    return mixing == Mixing.REGRESSION ? settings.tokenUpdate() : TokenUpdate.BLOCKED;
  }

  /** Returns whether compositions come from outside instead of being sampled. */
  public boolean givenCompositions() {
    return mixing == Mixing.REGRESSION && settings.approach().staged();
  }

  /**
   * Returns the Dirichlet concentration, unless it is sampled. Stick-breaking finds the number of
   * clusters through sparse compositions, so never samples it.
   */
  public Optional<Double> fixedConcentration() {
    Optional<Double> set = settings.get(Settings.COMPOSITION_PRIOR);
    return mixing == Mixing.REGRESSION
        ? set
        : set.or(() -> Optional.of(Approach.PAPER_CONCENTRATION));
  }

  public ChainSpec withClusters(int other) {
    return new ChainSpec(
        settings, mixing, other, categories, termNames, hamiltonianPeriod, kernels);
  }

  public ChainSpec withHamiltonianPeriod(int period) {
    return new ChainSpec(settings, mixing, clusters, categories, termNames, period, kernels);
  }
}
