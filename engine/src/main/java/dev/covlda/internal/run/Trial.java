package dev.covlda.internal.run;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.sampler.Chain;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.LocalUnits;
import dev.covlda.internal.sampler.Stage;
import dev.covlda.internal.sampler.WorkerPool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A short run that looks for a mode, and is judged by its last iterations. */
final class Trial implements Run {
  private static final int MAX_SETTLING = 50;
  private static final int SORT_EVERY = 20;

  /** Where a trial ended. The score is its mean log-likelihood. */
  record Outcome(String slot, double score, double[][] composition, double[] shares) {}

  private final String slot;
  private final String phase;
  private final ChainSpec spec;
  private final long key;
  private final int length;
  private final int judged;
  private final float @Nullable [] first;
  private final Chain chain;
  private final CompositionMean mean;
  private double scoreSum;

  /** Starts at random when {@code first}, the first compositions, is null. */
  Trial(
      Problem problem,
      ChainSpec spec,
      String slot,
      String phase,
      int length,
      float @Nullable [] first,
      WorkerPool pool) {
    this.slot = slot;
    this.phase = phase;
    this.spec = spec;
    this.length = length;
    this.first = first;
    key = problem.key(slot);
    judged = Math.max(1, length / 5);
    chain = new Chain(spec, new LocalUnits(problem.shard(), spec, pool), pool);
    mean = new CompositionMean(spec.clusters(), spec.categories());
  }

  Outcome complete(Runner runner) {
    runner.drive(slot, this, length);
    return new Outcome(slot, scoreSum / judged, mean.composition(), mean.shares());
  }

  /** Puts a chain in the state in which a trial ended. */
  static void handOver(RunStore store, String slot, Chain chain) {
    if (Checkpoints.load(store, slot, chain::read) < 0) {
      throw new IllegalStateException("the checkpoint of " + slot + " is missing");
    }
  }

  @Override
  public void begin() {
    if (first == null) {
      chain.startAtRandom(Streams.child(key, -1));
    } else {
      chain.startFrom(first, Streams.child(key, -1));
    }
  }

  @Override
  public void step(long iteration) {
    long stepKey = Streams.child(key, iteration);
    if (iteration >= length - judged) {
      chain.step(stepKey, Stage.SCORE);
      scoreSum += chain.logLikelihood();
      mean.add(chain);
      return;
    }
    chain.step(
        stepKey, iteration < Math.min(MAX_SETTLING, length / 4) ? Stage.SETTLE : Stage.ADAPT);
    if (spec.model() == ChainSpec.Model.STICK_BREAKING && (iteration + 1) % SORT_EVERY == 0) {
      chain.sortBySize();
    }
  }

  @Override
  public String phase(long iteration) {
    return phase;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    chain.write(out);
    mean.write(out);
    out.writeDouble(scoreSum);
  }

  @Override
  public void read(DataInput in) throws IOException {
    chain.read(in);
    mean.read(in);
    scoreSum = in.readDouble();
  }
}
