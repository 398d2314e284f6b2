package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The same search with a token in each lane, for processors that gather 16 floats at once. The
 * lanes past the last token search whatever earlier batches left, which is always within bounds.
 */
final class VectorGatherKernel extends VectorSearchKernel {
  private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = FLOATS.length();

  private final int[] rateEntry = new int[MAX_TOKENS];
  private final int[] shareEntry = new int[MAX_TOKENS];

  VectorGatherKernel(int clusters, int stride) {
    super(clusters, stride);
  }

  /** Until the last steps, {@code cluster} holds each token's place in the sums being searched. */
  @Override
  public void choose(int[] cell, float[] uniform, int tokens, int[] cluster) {
    aim(cell, uniform, tokens, cluster);
    for (int jump = LANES / 2; jump > 0; jump /= 2) {
      halve(overLanes, jump, 1, tokens, cluster);
    }
    enterLanes(cell, tokens, cluster);
    for (int left = step / LANES; left > 1; left -= left / 2) {
      halve(running, left / 2 * LANES, LANES, tokens, cluster);
    }
    enterGroups(cell, tokens, cluster);
    findEntries(cell, tokens, cluster);
    for (int row = 0; row < VectorRowGroups.ROWS - 1; row++) {
      passRow(row * LANES, tokens, cluster);
    }
  }

  private void aim(int[] cell, float[] uniform, int tokens, int[] place) {
    for (int at = 0; at < tokens; at += LANES) {
      IntVector.fromArray(INTS, cell, at).mul(2 * LANES).add(LANES).intoArray(place, at);
      FloatVector.fromArray(FLOATS, overLanes, LANES - 1, place, at)
          .mul(FloatVector.fromArray(FLOATS, uniform, at))
          .intoArray(target, at);
    }
  }

  /** One step of {@link RunningSums#search}. */
  private void halve(float[] sums, int jump, int gap, int tokens, int[] place) {
    for (int at = 0; at < tokens; at += LANES) {
      FloatVector.fromArray(FLOATS, sums, jump - gap, place, at)
          .sub(FloatVector.fromArray(FLOATS, target, at))
          .reinterpretAsInts()
          .lanewise(VectorOperators.ASHR, 31)
          .and(jump)
          .add(IntVector.fromArray(INTS, place, at))
          .intoArray(place, at);
    }
  }

  private void enterLanes(int[] cell, int tokens, int[] place) {
    for (int at = 0; at < tokens; at += LANES) {
      FloatVector.fromArray(FLOATS, target, at)
          .sub(FloatVector.fromArray(FLOATS, overLanes, -1, place, at))
          .intoArray(target, at);
      IntVector.fromArray(INTS, cell, at)
          .mul(step)
          .add(IntVector.fromArray(INTS, place, at).and(LANES - 1))
          .intoArray(place, at);
    }
  }

  private void enterGroups(int[] cell, int tokens, int[] place) {
    int skipped = secondGroup - VectorRowGroups.ROWS * LANES;
    for (int at = 0; at < tokens; at += LANES) {
      IntVector found = IntVector.fromArray(INTS, place, at);
      IntVector group = found.sub(IntVector.fromArray(INTS, cell, at).mul(step)).and(-LANES);
      // All ones past the first group, which has no sum before it.
      IntVector later = group.neg().lanewise(VectorOperators.ASHR, 31);
      found.sub(later.and(LANES)).intoArray(place, at);
      IntVector before = FloatVector.fromArray(FLOATS, running, 0, place, at).reinterpretAsInts();
      FloatVector.fromArray(FLOATS, target, at)
          .sub(before.and(later).reinterpretAsFloats())
          .intoArray(target, at);
      group
          .mul(VectorRowGroups.ROWS)
          .add(skipped)
          .and(later)
          .add(found.and(LANES - 1))
          .intoArray(place, at);
    }
  }

  private void findEntries(int[] cell, int tokens, int[] column) {
    for (int at = 0; at < tokens; at += LANES) {
      IntVector first = IntVector.fromArray(INTS, column, at);
      IntVector.fromArray(INTS, rateRow, 0, cell, at).add(first).intoArray(rateEntry, at);
      IntVector.fromArray(INTS, compositionRow, 0, cell, at).add(first).intoArray(shareEntry, at);
    }
  }

  /** Moves the tokens whose goal lies beyond a row of their group, but never onto padding. */
  private void passRow(int offset, int tokens, int[] column) {
    for (int at = 0; at < tokens; at += LANES) {
      FloatVector excess =
          FloatVector.fromArray(FLOATS, rates, offset, rateEntry, at)
              .mul(FloatVector.fromArray(FLOATS, composition, offset, shareEntry, at))
              .sub(FloatVector.fromArray(FLOATS, target, at));
      excess.neg().intoArray(target, at);
      excess
          .reinterpretAsInts()
          .lanewise(VectorOperators.ASHR, 31)
          .and(LANES)
          .add(IntVector.fromArray(INTS, column, at))
          .min(clusters - 1)
          .intoArray(column, at);
    }
  }
}
