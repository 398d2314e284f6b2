package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.TokenKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The collapsed kernel. Tokens keep their places, because a scan order that follows their clusters
 * is biased.
 */
final class CollapsedSweep implements TokenSweep {
  /** Each token's cluster, by block, in the order of the block's cells. */
  final int[][] assignment;

  private final Shard shard;
  private final int clusters;
  private final int stride;
  private final TokenKernel kernel;
  private final boolean integrated;
  private final float[] uniform = new float[512];
  private int uniformsLeft;

  // For the block in hand, as [unit * stride + cluster]: n, q, and the weight (n + N) q.
  private final int[] unitCounts;
  private final double[] chances;
  private final float[] unitWeights;

  /** n[s,k] + gamma, when compositions are integrated out. */
  private final float[] smoothedCounts;

  private final long[] clusterTotals;

  /** The rest of a weight: 1 / (n[k] + S gamma), or 1. */
  private final float[] factors;

  CollapsedSweep(Shard shard, ChainSpec spec) {
    this.shard = shard;
    clusters = spec.clusters();
    stride = spec.stride();
    kernel = spec.kernels().tokenKernel(clusters);
    assignment = new int[shard.blocks.length][];
    Arrays.setAll(assignment, block -> new int[Math.toIntExact(shard.blocks[block].tokens())]);
    integrated = !spec.givenCompositions();
    unitCounts = new int[Shard.MAX_BLOCK_UNITS * stride];
    chances = new double[unitCounts.length];
    unitWeights = new float[unitCounts.length];
    smoothedCounts = new float[integrated ? shard.categories() * stride : 0];
    clusterTotals = new long[clusters];
    factors = new float[stride];
  }

  @Override
  public void scatter(Parameters parameters, RateSampler rates, RandomStream random) {
    Arrays.fill(factors, 1);
    for (int index = 0; index < assignment.length; index++) {
      Block block = shard.blocks[index];
      for (int cell = 0, token = 0; cell < block.cells(); cell++) {
        int row = block.category[cell] * stride;
        for (int end = token + block.count(cell); token < end; token++) {
          assignment[index][token] =
              kernel.draw(factors, 0, parameters.composition, row, factors, random.nextFloat());
        }
      }
    }
  }

  @Override
  public void count(int[][] abundance, int[] categoryCounts) {
    Arrays.fill(categoryCounts, 0);
    for (int[] column : abundance) {
      Arrays.fill(column, 0);
    }
    for (int index = 0; index < assignment.length; index++) {
      Block block = shard.blocks[index];
      for (int cell = 0, token = 0; cell < block.cells(); cell++) {
        for (int end = token + block.count(cell); token < end; token++) {
          abundance[assignment[index][token]][block.firstUnit + block.unit[cell]]++;
          categoryCounts[block.category[cell] * clusters + assignment[index][token]]++;
        }
      }
    }
  }

  @Override
  public void sweep(
      Parameters parameters,
      RateSampler rates,
      RandomStream random,
      int[][] abundance,
      int[] categoryCounts) {
    Arrays.fill(factors, 1);
    if (integrated) {
      Arrays.fill(clusterTotals, 0);
      for (int category = 0; category < shard.categories(); category++) {
        for (int cluster = 0; cluster < clusters; cluster++) {
          clusterTotals[cluster] += categoryCounts[category * clusters + cluster];
          smooth(category, cluster, categoryCounts, parameters.concentration);
        }
      }
    }
    uniformsLeft = 0;
    for (int index = 0; index < assignment.length; index++) {
      Block block = shard.blocks[index];
      takeBlock(
          block,
          rates.successChances(block, parameters),
          abundance,
          parameters.regression.dispersion);
      moveBlock(block, assignment[index], parameters, random, categoryCounts);
      for (int cluster = 0; cluster < clusters; cluster++) {
        for (int unit = 0; unit < block.units; unit++) {
          abundance[cluster][block.firstUnit + unit] = unitCounts[unit * stride + cluster];
        }
      }
    }
  }

  private void takeBlock(Block block, double[] byCluster, int[][] abundance, double[] dispersion) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int unit = 0; unit < block.units; unit++) {
        int at = unit * stride + cluster;
        chances[at] = byCluster[cluster * block.units + unit] + CellKernel.FLOOR;
        setUnitCount(at, abundance[cluster][block.firstUnit + unit], dispersion[cluster]);
      }
    }
  }

  private void moveBlock(
      Block block, int[] tokens, Parameters parameters, RandomStream random, int[] categoryCounts) {
    float[] composition = integrated ? smoothedCounts : parameters.composition;
    for (int cell = 0, token = 0; cell < block.cells(); cell++) {
      int unitRow = block.unit[cell] * stride;
      int category = block.category[cell];
      for (int end = token + block.count(cell); token < end; token++) {
        shift(-1, tokens[token], unitRow, category, parameters, categoryCounts);
        tokens[token] =
            kernel.draw(
                unitWeights, unitRow, composition, category * stride, factors, nextUniform(random));
        shift(1, tokens[token], unitRow, category, parameters, categoryCounts);
      }
    }
  }

  /** Takes a token out of a cluster, or puts it in. */
  private void shift(
      int change,
      int cluster,
      int unitRow,
      int category,
      Parameters parameters,
      int[] categoryCounts) {
    setUnitCount(
        unitRow + cluster,
        unitCounts[unitRow + cluster] + change,
        parameters.regression.dispersion[cluster]);
    categoryCounts[category * clusters + cluster] += change;
    if (integrated) {
      clusterTotals[cluster] += change;
      smooth(category, cluster, categoryCounts, parameters.concentration);
    }
  }

  private void setUnitCount(int at, int count, double dispersion) {
    unitCounts[at] = count;
    unitWeights[at] = (float) ((count + dispersion) * chances[at]);
  }

  private void smooth(int category, int cluster, int[] categoryCounts, double concentration) {
    smoothedCounts[category * stride + cluster] =
        (float) (categoryCounts[category * clusters + cluster] + concentration);
    factors[cluster] = 1 / (float) (clusterTotals[cluster] + shard.categories() * concentration);
  }

  private float nextUniform(RandomStream random) {
    if (uniformsLeft == 0) {
      uniformsLeft = uniform.length;
      random.uniforms().fill(uniform, uniformsLeft);
    }
    return uniform[--uniformsLeft];
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (int[] tokens : assignment) {
      ArrayCodec.write(out, tokens);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (int[] tokens : assignment) {
      ArrayCodec.read(in, tokens);
    }
  }
}
