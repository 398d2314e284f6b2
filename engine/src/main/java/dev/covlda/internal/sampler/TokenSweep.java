package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.TokenKernel;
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
  private final TokenKernel kernel;
  private final int[] inCell;
  private final float[] uniform = new float[512];
  private int uniformsLeft;

  // For the block in hand, as [unit * stride + cluster]: n, q, and the weight (n + N) q.
  private final int[] unitCounts;
  private final double[] chances;
  private final float[] unitWeights;

  /** n[s,k] + gamma, when compositions are integrated out. */
  private final float[] smoothedCounts;

  private final long[] clusterTotals;

  /** The rest of a weight: 1 / (n[k] + S gamma), the paper's 1 / (n[l,s,k] + 1), or 1. */
  private final float[] factors;

  TokenSweep(Shard shard, ChainSpec spec) {
    this.shard = shard;
    clusters = spec.clusters();
    stride = spec.stride();
    printed = spec.update() == ChainSpec.Update.PRINTED;
    integrated = !spec.givenCompositions();
    kernel = spec.kernels().tokenKernel(clusters);
    assignment = new int[shard.blocks.length][];
    Arrays.setAll(assignment, block -> new int[Math.toIntExact(shard.blocks[block].tokens())]);
    unitCounts = new int[Shard.MAX_BLOCK_UNITS * stride];
    chances = new double[unitCounts.length];
    unitWeights = new float[unitCounts.length];
    smoothedCounts = new float[integrated ? shard.categories() * stride : 0];
    clusterTotals = new long[clusters];
    factors = new float[stride];
    inCell = new int[clusters];
  }

  /** Gives every token a first cluster, by composition alone. */
  void scatter(Parameters parameters, RandomStream random) {
    Arrays.fill(factors, 1);
    uniformsLeft = 0;
    for (int index = 0; index < assignment.length; index++) {
      Block block = shard.blocks[index];
      for (int cell = 0, token = 0; cell < block.cells(); cell++) {
        for (int end = token + block.count(cell); token < end; token++) {
          assignment[index][token] =
              kernel.draw(
                  factors,
                  0,
                  parameters.composition,
                  block.category[cell] * stride,
                  factors,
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
      takeBlock(block, rates.successChances(block, parameters), abundance, parameters.dispersion);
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
    for (int cell = 0, first = 0; cell < block.cells(); cell++) {
      int end = first + block.count(cell);
      int unitRow = block.unit[cell] * stride;
      int category = block.category[cell];
      // A lone token leaves its cell empty, and then the two updates agree.
      boolean crowded = printed && end - first > 1;
      if (crowded) {
        enterCell(tokens, first, end);
      }
      for (; first < end; first++) {
        shift(-1, tokens[first], unitRow, category, crowded, parameters, categoryCounts);
        int cluster =
            kernel.draw(
                unitWeights, unitRow, composition, category * stride, factors, nextUniform(random));
        shift(1, cluster, unitRow, category, crowded, parameters, categoryCounts);
        tokens[first] = cluster;
      }
      for (int token = end - block.count(cell); crowded && token < end; token++) {
        inCell[tokens[token]] = 0;
        factors[tokens[token]] = 1;
      }
    }
  }

  /** Counts a cell's tokens and sorts them by cluster. */
  private void enterCell(int[] tokens, int first, int end) {
    for (int token = first; token < end; token++) {
      factors[tokens[token]] = 1f / (++inCell[tokens[token]] + 1);
    }
    if (inCell[tokens[first]] < end - first) {
      Arrays.sort(tokens, first, end);
    }
  }

  /** Takes a token out of a cluster, or puts it in. */
  private void shift(
      int change,
      int cluster,
      int unitRow,
      int category,
      boolean crowded,
      Parameters parameters,
      int[] categoryCounts) {
    setUnitCount(
        unitRow + cluster, unitCounts[unitRow + cluster] + change, parameters.dispersion[cluster]);
    categoryCounts[category * clusters + cluster] += change;
    if (crowded) {
      inCell[cluster] += change;
      factors[cluster] = 1f / (inCell[cluster] + 1);
    } else if (integrated) {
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
