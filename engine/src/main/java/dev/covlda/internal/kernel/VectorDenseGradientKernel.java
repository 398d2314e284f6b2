package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Lanes run across categories. Tables are tiles of four vectors, one for each of four units or four
 * clusters, so that a loop finds all its operands at fixed distances.
 */
final class VectorDenseGradientKernel implements DenseGradientKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();
  private static final int TILE = UNITS * LANES;

  private final int clusters;
  private final int categories;
  private final int stride;
  private final int length;

  // A table for every four clusters.
  private final float[][] shares;
  private final float[][] shareGradient;

  private final float[] ratio;

  // The rates' gradient by lane and then summed, as VectorLaneSums lays them out.
  private final float[] byLane;
  private final float[] overLanes;

  VectorDenseGradientKernel(int clusters, int categories, int stride) {
    this.clusters = clusters;
    this.categories = categories;
    this.stride = stride;
    length = (categories + LANES - 1) / LANES * TILE;
    shares = new float[(clusters + UNITS - 1) / UNITS][length];
    // Padding gets a weight, so that its count of 0 can be divided by it.
    Arrays.fill(shares[0], 1);
    shareGradient = new float[shares.length][length];
    ratio = new float[length];
    byLane = new float[clusters * TILE];
    overLanes = new float[2 * byLane.length];
  }

  @Override
  public int groupLength() {
    return length;
  }

  @Override
  public int place(int unit, int category) {
    return category / LANES * TILE + unit * LANES + category % LANES;
  }

  @Override
  public void begin(float[] composition) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      float[] table = shares[cluster / UNITS];
      int first = cluster % UNITS * LANES;
      for (int category = 0; category < categories; category++) {
        table[first + (category & -LANES) * UNITS + (category & (LANES - 1))] =
            composition[category * stride + cluster];
      }
    }
    for (float[] table : shareGradient) {
      Arrays.fill(table, 0);
    }
  }

  @Override
  public void finish(float[] compositionGradient) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      float[] table = shareGradient[cluster / UNITS];
      int first = cluster % UNITS * LANES;
      for (int category = 0; category < categories; category++) {
        compositionGradient[category * stride + cluster] =
            table[first + (category & -LANES) * UNITS + (category & (LANES - 1))];
      }
    }
  }

  @Override
  public void accumulate(
      float[] counts, int[] rateRow, float[] rates, float[] rateGradient, float[] totals) {
    Arrays.fill(totals, 0);
    for (int cluster = 0; cluster < clusters; cluster += UNITS) {
      for (int unit = 0; unit < UNITS; unit += 2) {
        weigh(
            rates,
            rateRow[unit] + cluster,
            rateRow[unit + 1] + cluster,
            shares[cluster / UNITS],
            totals,
            unit * LANES);
      }
    }
    divide(counts, totals);
    for (int cluster = 0; cluster < clusters; cluster++) {
      differentiate(cluster, rates, rateRow);
    }
    VectorLaneSums.accumulate(byLane, 0, LANES, clusters * UNITS, overLanes);
    for (int entry = 0; entry < clusters * UNITS; entry++) {
      rateGradient[rateRow[entry & (UNITS - 1)] + entry / UNITS] +=
          overLanes[(entry + 1) * 2 * LANES - 1];
    }
  }

  /** Adds four clusters' weights to the totals of two units. */
  private static void weigh(
      float[] rates, int first, int second, float[] table, float[] totals, int offset) {
    float a0 = rates[first];
    float a1 = rates[first + 1];
    float a2 = rates[first + 2];
    float a3 = rates[first + 3];
    float b0 = rates[second];
    float b1 = rates[second + 1];
    float b2 = rates[second + 2];
    float b3 = rates[second + 3];
    for (int tile = 0; tile < table.length; tile += TILE) {
      int at = tile & Species.INDEX;
      int to = (tile + offset) & Species.INDEX;
      FloatVector s0 = FloatVector.fromArray(SPECIES, table, at);
      FloatVector s1 = FloatVector.fromArray(SPECIES, table, at + LANES);
      FloatVector s2 = FloatVector.fromArray(SPECIES, table, at + 2 * LANES);
      FloatVector s3 = FloatVector.fromArray(SPECIES, table, at + 3 * LANES);
      s0.mul(a0)
          .add(s1.mul(a1))
          .add(s2.mul(a2).add(s3.mul(a3)))
          .add(FloatVector.fromArray(SPECIES, totals, to))
          .intoArray(totals, to);
      s0.mul(b0)
          .add(s1.mul(b1))
          .add(s2.mul(b2).add(s3.mul(b3)))
          .add(FloatVector.fromArray(SPECIES, totals, to + LANES))
          .intoArray(totals, to + LANES);
    }
  }

  private void divide(float[] counts, float[] totals) {
    for (int at = 0; at < length; at += LANES) {
      FloatVector.fromArray(SPECIES, counts, at)
          .div(FloatVector.fromArray(SPECIES, totals, at))
          .intoArray(ratio, at);
    }
  }

  private void differentiate(int cluster, float[] rates, int[] rateRow) {
    float[] table = shares[cluster / UNITS];
    float[] gradient = shareGradient[cluster / UNITS];
    int offset = cluster % UNITS * LANES;
    float g0 = rates[rateRow[0] + cluster];
    float g1 = rates[rateRow[1] + cluster];
    float g2 = rates[rateRow[2] + cluster];
    float g3 = rates[rateRow[3] + cluster];
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum0 = zero;
    FloatVector sum1 = zero;
    FloatVector sum2 = zero;
    FloatVector sum3 = zero;
    for (int tile = 0; tile < length; tile += TILE) {
      int at = tile & Species.INDEX;
      FloatVector share = FloatVector.fromArray(SPECIES, table, tile + offset);
      FloatVector r0 = FloatVector.fromArray(SPECIES, ratio, at);
      FloatVector r1 = FloatVector.fromArray(SPECIES, ratio, at + LANES);
      FloatVector r2 = FloatVector.fromArray(SPECIES, ratio, at + 2 * LANES);
      FloatVector r3 = FloatVector.fromArray(SPECIES, ratio, at + 3 * LANES);
      sum0 = r0.mul(share).add(sum0);
      sum1 = r1.mul(share).add(sum1);
      sum2 = r2.mul(share).add(sum2);
      sum3 = r3.mul(share).add(sum3);
      r0.mul(g0)
          .add(r1.mul(g1))
          .add(r2.mul(g2).add(r3.mul(g3)))
          .add(FloatVector.fromArray(SPECIES, gradient, tile + offset))
          .intoArray(gradient, tile + offset);
    }
    // JDK 17 loses the type of a vector that leaves a loop, and would box it to store it.
    int out = cluster * TILE;
    zero.add(sum0).intoArray(byLane, out);
    zero.add(sum1).intoArray(byLane, out + LANES);
    zero.add(sum2).intoArray(byLane, out + 2 * LANES);
    zero.add(sum3).intoArray(byLane, out + 3 * LANES);
  }
}
