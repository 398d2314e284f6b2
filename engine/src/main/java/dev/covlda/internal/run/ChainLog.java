package dev.covlda.internal.run;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A chain's counters since warm-up. */
public final class ChainLog {
  public int draws;

  private long iterations;
  private long nanos;
  private double blockAcceptances;
  private long gradientMoves;
  private double gradientAcceptances;

  void add(ChainState state, long elapsedNanos) {
    iterations++;
    nanos += elapsedNanos;
    blockAcceptances += state.newtonAcceptance;
    if (!Double.isNaN(state.hamiltonianAcceptance)) {
      gradientMoves++;
      gradientAcceptances += state.hamiltonianAcceptance;
    }
  }

  public RunFacts.Chain facts(int chain) {
    return new RunFacts.Chain(
        chain,
        nanos * 1e-9 / iterations,
        blockAcceptances / iterations,
        gradientMoves == 0 ? null : gradientAcceptances / gradientMoves);
  }

  /** Version 1 also holds the last arithmetic, which is added to the history given. */
  public Section section(Arithmetic history) {
    return new Section(
        "log", 2, this::write, (in, version) -> read(in, version, history), () -> true);
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(draws);

    out.writeLong(iterations);
    out.writeLong(nanos);
    out.writeDouble(blockAcceptances);
    out.writeLong(gradientMoves);
    out.writeDouble(gradientAcceptances);
  }

  private void read(DataInput in, int version, Arithmetic history) throws IOException {
    draws = in.readInt();
    if (version == 1) {
      in.readBoolean();
      history.add(in.readUTF());
    }
    iterations = in.readLong();
    nanos = in.readLong();
    blockAcceptances = in.readDouble();
    gradientMoves = in.readLong();
    gradientAcceptances = in.readDouble();
  }
}
