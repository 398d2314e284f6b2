package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.ArrayCodec;
import dev.covlda.internal.math.RandomStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The kernels that move one token at a time with g integrated out: the collapsed one, and the
 * paper's. Tokens keep their places, because a scan order that follows their clusters is biased;
 * only the paper's update sorts them, as its package does.
 */
final class TokenSweep {
  /** Each token's cluster, by block, in the order of the block's cells. */
  final int[][] assignment;

  private final Shard shard;
  private final int clusters;
  private final int stride;
  private final boolean printed;
  private final boolean integrated;
  private final CellKernel kernel;
  private final float[] weights;
  private final float[] smoothedCounts;
  private final double[] clusterFactor;
  private final long[] clusterTotals;
  private final int[] inCell;
  private final float[] uniform = new float[CellKernel.MAX_TOKENS];
  private int uniformsLeft;

  TokenSweep(Shard shard, ChainSpec spec) {
    this.shard = shard;
    clusters = spec.clusters();
    stride = spec.stride();
    printed = spec.update() == ChainSpec.Update.PRINTED;
    integrated = !spec.givenCompositions();
    kernel = spec.kernels().cellKernel(clusters);
    assignment = new int[shard.blocks.length][];
    Arrays.setAll(assignment, block -> new int[Math.toIntExact(shard.blocks[block].tokens())]);
    weights = new float[stride];
    smoothedCounts = new float[integrated ? shard.categories() * stride : 0];
    clusterFactor = new double[clusters];
    clusterTotals = new long[clusters];
    inCell = new int[clusters];
  }

  /** Gives every token a first cluster, by composition alone. */
  void scatter(Parameters parameters, RandomStream random) {
    Arrays.fill(weights, 0, clusters, 1);
    uniformsLeft = 0;
    for (int index = 0; index < assignment.length; index++) {
      Block block = shard.blocks[index];
      for (int cell = 0, token = 0; cell < block.cells(); cell++) {
        for (int end = token + block.count(cell); token < end; token++) {
          assignment[index][token] =
              kernel.drawOne(
                  weights,
                  parameters.composition,
                  block.category[cell] * stride,
                  nextUniform(random));
        }
      }
    }
  }

  /** Rebuilds both tables of counts from the tokens. */
  void count(int[][] abundance, int[] categoryCounts) {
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

  /** Moves every token once, keeping both tables of counts up to date. */
  void sweep(
      Parameters parameters,
      RateSampler rates,
      RandomStream random,
      int[][] abundance,
      int[] categoryCounts) {
    Arrays.fill(clusterFactor, 1);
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
      double[] chances = rates.successChances(block, parameters);
      for (int cell = 0, token = 0; cell < block.cells(); token += block.count(cell++)) {
        if (printed) {
          sortByCluster(assignment[index], token, block.count(cell));
        }
        moveTokens(
            block,
            cell,
            assignment[index],
            token,
            chances,
            parameters,
            random,
            abundance,
            categoryCounts);
      }
    }
  }

  private void sortByCluster(int[] tokens, int first, int count) {
    Arrays.fill(inCell, 0);
    for (int token = first; token < first + count; token++) {
      inCell[tokens[token]]++;
    }
    Arrays.sort(tokens, first, first + count);
  }

  private void moveTokens(
      Block block,
      int cell,
      int[] tokens,
      int first,
      double[] chances,
      Parameters parameters,
      RandomStream random,
      int[][] abundance,
      int[] categoryCounts) {
    int unit = block.firstUnit + block.unit[cell];
    int category = block.category[cell];
    float[] composition = integrated ? smoothedCounts : parameters.composition;
    for (int cluster = 0; cluster < clusters; cluster++) {
      reweigh(
          cluster,
          abundance[cluster][unit],
          chances[cluster * block.units + block.unit[cell]],
          parameters);
    }
    for (int token = first; token < first + block.count(cell); token++) {
      // The first turn takes the token out of its cluster, the second puts it in its new one.
      for (int change = -1; change <= 1; change += 2) {
        if (change > 0) {
          tokens[token] =
              kernel.drawOne(weights, composition, category * stride, nextUniform(random));
        }
        int cluster = tokens[token];
        abundance[cluster][unit] += change;
        categoryCounts[category * clusters + cluster] += change;
        if (printed) {
          inCell[cluster] += change;
        }
        if (integrated) {
          clusterTotals[cluster] += change;
          smooth(category, cluster, categoryCounts, parameters.concentration);
        }
        reweigh(
            cluster,
            abundance[cluster][unit],
            chances[cluster * block.units + block.unit[cell]],
            parameters);
      }
    }
  }

  private void smooth(int category, int cluster, int[] categoryCounts, double concentration) {
    smoothedCounts[category * stride + cluster] =
        (float) (categoryCounts[category * clusters + cluster] + concentration);
    clusterFactor[cluster] = 1 / (clusterTotals[cluster] + shard.categories() * concentration);
  }

  private void reweigh(int cluster, int abundance, double chance, Parameters parameters) {
    double weight = (abundance + parameters.dispersion[cluster]) * chance * clusterFactor[cluster];
    weights[cluster] =
        (float) (printed ? weight / (inCell[cluster] + 1) : weight) + CellKernel.FLOOR;
  }

  private float nextUniform(RandomStream random) {
    if (uniformsLeft == 0) {
      uniformsLeft = uniform.length;
      random.fillUniform(uniform, uniformsLeft);
    }
    return uniform[--uniformsLeft];
  }

  void write(DataOutput out) throws IOException {
    for (int[] tokens : assignment) {
      ArrayCodec.write(out, tokens);
    }
  }

  void read(DataInput in) throws IOException {
    for (int[] tokens : assignment) {
      ArrayCodec.read(in, tokens);
    }
  }
}
