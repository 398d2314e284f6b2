package dev.covlda.internal.run;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.sampler.Chain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A chain's counters since warm-up. They open its checkpoint, so that they are cheap to read. */
final class ChainLog {
  int draws;
  boolean vectorized;
  String arithmetic = "";
  private long iterations;
  private long nanos;
  private double blockAcceptances;
  private long gradientMoves;
  private double gradientAcceptances;

  void add(Chain chain, long elapsedNanos) {
    iterations++;
    nanos += elapsedNanos;
    blockAcceptances += chain.blockAcceptance();
    if (!Double.isNaN(chain.gradientAcceptance())) {
      gradientMoves++;
      gradientAcceptances += chain.gradientAcceptance();
    }
  }

  RunFacts.Chain facts(int chain) {
    return new RunFacts.Chain(
        chain,
        nanos * 1e-9 / iterations,
        blockAcceptances / iterations,
        gradientMoves == 0 ? null : gradientAcceptances / gradientMoves);
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(draws);
    out.writeBoolean(vectorized);
    out.writeUTF(arithmetic);
    out.writeLong(iterations);
    out.writeLong(nanos);
    out.writeDouble(blockAcceptances);
    out.writeLong(gradientMoves);
    out.writeDouble(gradientAcceptances);
  }

  void read(DataInput in) throws IOException {
    draws = in.readInt();
    vectorized = in.readBoolean();
    arithmetic = in.readUTF();
    iterations = in.readLong();
    nanos = in.readLong();
    blockAcceptances = in.readDouble();
    gradientMoves = in.readLong();
    gradientAcceptances = in.readDouble();
  }
}
