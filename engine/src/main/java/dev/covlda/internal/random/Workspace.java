package dev.covlda.internal.random;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.math.RandomStream;
import java.util.List;

/** One thread's scratch space for the moves of one part's random effects. */
final class Workspace {
  final LevelLikelihood likelihood;
  final ArrayMath math;
  final RandomStream random = new RandomStream();
  final LockstepSlice slice = new LockstepSlice(1, 1);
  final LevelLikelihood.ByLevel here;
  final LevelLikelihood.ByLevel there;
  final double[] change;
  final double[] noise;
  final FieldTrajectory trajectory;

  Workspace(LevelLikelihood likelihood, List<TermLayout> terms) {
    this.likelihood = likelihood;
    math = likelihood.math;
    int levels = terms.stream().mapToInt(term -> term.levels).max().orElseThrow();
    here = new LevelLikelihood.ByLevel(levels);
    there = new LevelLikelihood.ByLevel(levels);
    change = new double[levels];
    noise = new double[levels];
    trajectory =
        new FieldTrajectory(
            terms.stream()
                .mapToInt(term -> term.graph == null ? 0 : term.levels)
                .max()
                .orElseThrow());
  }

  /** Fills the first of {@link #noise} with standard normal draws. */
  double[] drawNoise(int size) {
    for (int at = 0; at < size; at++) {
      noise[at] = random.normal();
    }
    return noise;
  }
}
