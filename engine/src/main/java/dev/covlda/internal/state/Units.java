package dev.covlda.internal.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;

/**
 * The units' side of one chain: their abundances, and every sum over them. Each call is one round,
 * and sums are taken in an order that no thread or machine can change.
 *
 * <p>Where units are spread over machines, a fit keeps one fixed sample of them.
 */
public interface Units {
  /** Draws rates, then allocates every token. The result is valid until the next call. */
  Tally allocate(SweepRequest sweep, Parameters parameters);

  /** Writes a sum over the units, as [part * width + number]. */
  void sum(Response response, UnitSum sum, double[] out);

  /** Returns how many points of a slice to try at once: more than 1 where a round is costly. */
  int candidatesPerRound();

  /** Returns the state of every unit, if they are all on this machine. */
  Optional<UnitState> here();

  /** Returns how many units the fit keeps. */
  int kept();

  /** Returns a copy of the kept units' abundances in tokens, as [unit * clusters + cluster]. */
  int[] abundanceByUnit();

  /** Returns the kept units' means over kept iterations. */
  UnitMeans means();

  /** Saves the Markov state. Where units are spread, it saves the means of all too. */
  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
