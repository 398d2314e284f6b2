package dev.covlda.internal.state;

import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.WorkerPool;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All that the moves of one chain share. */
public final class ChainState {
  public final ChainSpec spec;
  public final Scaling scaling;
  public final Units units;
  public final WorkerPool pool;
  public final Parameters parameters;

  /** One stream for the small, serial moves of an iteration, which draw from it in turn. */
  public final RandomStream random = new RandomStream();

  /** The share of Newton proposals accepted in the last iteration. */
  public double newtonAcceptance;

  /** The last iteration's chance of accepting a Hamiltonian move, or NaN without one. */
  public double hamiltonianAcceptance = Double.NaN;

  /** The log-likelihood of the counts, after an iteration that scores. */
  public double logLikelihood;

  private @Nullable Tally tally;

  public ChainState(ChainSpec spec, Scaling scaling, Units units, WorkerPool pool) {
    this.spec = spec;
    this.scaling = scaling;
    this.units = units;
    this.pool = pool;
    parameters = new Parameters(spec);
  }

  public void allocate(SweepRequest sweep) {
    tally = units.allocate(sweep, parameters);
    logLikelihood = tally.sums[0];
    Arrays.fill(parameters.commonShift, 0);
  }

  /** Returns what the last allocation counted. */
  public Tally tally() {
    if (tally == null) {
      throw new IllegalStateException("no iteration has run");
    }
    return tally;
  }

  /** Returns the units' state, for a move that cannot be spread over machines. */
  public UnitState localUnits() {
    return units
        .here()
        .orElseThrow(() -> new IllegalStateException("a move needs every unit on one machine"));
  }
}
