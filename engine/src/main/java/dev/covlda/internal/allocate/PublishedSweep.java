package dev.covlda.internal.allocate;

import dev.covlda.internal.allocate.PublishedLanes.Wave;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's biased update. As its package does, it moves a cell's tokens in the order of their
 * clusters, so counts are all the state that it needs.
 *
 * <p>Given the compositions units are independent, and a round moves one token in each of many.
 * Choices are made by arithmetic on whole-numbered floats, in loops that the compiler vectorises.
 */
final class PublishedSweep implements TokenSweep {
  private static final int MAX_LANES = 1024;

  /** The least q, which keeps a cell's total weight a normal float. */
  private static final double LEAST_CHANCE = 1e-12;

  /** Adding this and taking it away rounds to a whole number, and a half to an even one. */
  private static final float ROUNDER = 0x1.8p23f;

  private final int clusters;
  private final int stride;
  private final List<PublishedLanes> laneSets = new ArrayList<>();

  // For the laneSet in hand, as [cluster][lane]: n[l,k], q, q phi, and the cell's unmoved tokens.
  private final float[][] inUnit;
  private final float[][] chance;
  private final float[][] factor;
  private final float[][] unmoved;

  /** The weight of the clusters before each one, then the total. */
  private final float[][] before;

  // By lane: 1 until the round's token is found, its goal, the scale of that, and 1 once placed.
  private final float[] sought = new float[MAX_LANES];
  private final float[] goal = new float[MAX_LANES];
  private final float[] scale = new float[MAX_LANES];
  private final float[] placed = new float[MAX_LANES];

  PublishedSweep(Shard shard, ChainSpec spec) {
    clusters = spec.clusters();
    stride = spec.stride();
    Block[] blocks = shard.blocks;
    for (int first = 0, end = 1; first < blocks.length; end++) {
      if (end == blocks.length
          || blocks[end].firstUnit + blocks[end].units - blocks[first].firstUnit > MAX_LANES) {
        laneSets.add(new PublishedLanes(Arrays.asList(blocks).subList(first, end), clusters));
        first = end;
      }
    }
    inUnit = new float[clusters][MAX_LANES];
    chance = new float[clusters][MAX_LANES];
    factor = new float[clusters][MAX_LANES];
    unmoved = new float[clusters][MAX_LANES];
    before = new float[clusters + 1][MAX_LANES];
  }

  /** Cells begin empty, so a sweep finds no token to take out and only puts them in. */
  @Override
  public void scatter(Parameters parameters, RateSampler rates, RandomStream random) {
    for (PublishedLanes laneSet : laneSets) {
      for (Wave wave : laneSet.waves) {
        Arrays.stream(wave.tokens()).forEach(tokens -> Arrays.fill(tokens, 0));
      }
      sumUnits(laneSet);
      move(laneSet, parameters, rates, random);
    }
  }

  @Override
  public void sweep(
      Parameters parameters,
      RateSampler rates,
      RandomStream random,
      int[][] abundance,
      int[] categoryCounts) {
    Arrays.fill(categoryCounts, 0);
    for (PublishedLanes laneSet : laneSets) {
      sumUnits(laneSet);
      move(laneSet, parameters, rates, random);
      addCounts(laneSet, abundance, categoryCounts);
    }
  }

  @Override
  public void count(int[][] abundance, int[] categoryCounts) {
    Arrays.fill(categoryCounts, 0);
    for (PublishedLanes laneSet : laneSets) {
      sumUnits(laneSet);
      addCounts(laneSet, abundance, categoryCounts);
    }
  }

  private void sumUnits(PublishedLanes laneSet) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      Arrays.fill(inUnit[cluster], 0);
      for (Wave wave : laneSet.waves) {
        add(wave.tokens()[cluster], inUnit[cluster]);
      }
    }
  }

  private static void add(float[] values, float[] sums) {
    for (int lane = 0; lane < values.length; lane++) {
      sums[lane] += values[lane];
    }
  }

  private void addCounts(PublishedLanes laneSet, int[][] abundance, int[] categoryCounts) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int unit = 0; unit < laneSet.lane.length; unit++) {
        abundance[cluster][laneSet.firstUnit + unit] = (int) inUnit[cluster][laneSet.lane[unit]];
      }
      for (Wave wave : laneSet.waves) {
        addCategories(wave.category(), wave.tokens()[cluster], cluster, categoryCounts);
      }
    }
  }

  private void addCategories(int[] category, float[] tokens, int cluster, int[] categoryCounts) {
    for (int lane = 0; lane < category.length; lane++) {
      categoryCounts[category[lane] * clusters + cluster] += (int) tokens[lane];
    }
  }

  private void move(
      PublishedLanes laneSet, Parameters parameters, RateSampler rates, RandomStream random) {
    for (Block block : laneSet.blocks) {
      takeChances(laneSet, block, rates.successChances(block, parameters));
    }
    for (Wave wave : laneSet.waves) {
      int lanes = wave.count().length;
      for (int cluster = 0; cluster < clusters; cluster++) {
        setFactors(wave.category(), cluster, parameters.composition);
        System.arraycopy(wave.tokens()[cluster], 0, unmoved[cluster], 0, lanes);
      }
      for (int round = 0; lanes > 0; lanes = wave.lanesOver(++round, lanes)) {
        moveOne(wave, round, lanes, parameters.regression.dispersion, random);
      }
    }
  }

  private void takeChances(PublishedLanes laneSet, Block block, double[] chances) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int unit = 0; unit < block.units; unit++) {
        chance[cluster][laneSet.lane[block.firstUnit - laneSet.firstUnit + unit]] =
            (float) (chances[cluster * block.units + unit] + LEAST_CHANCE);
      }
    }
  }

  private void setFactors(int[] category, int cluster, float[] composition) {
    float[] out = factor[cluster];
    float[] chances = chance[cluster];
    for (int lane = 0; lane < category.length; lane++) {
      out[lane] = chances[lane] * composition[category[lane] * stride + cluster];
    }
  }

  private void moveOne(Wave wave, int round, int lanes, double[] dispersion, RandomStream random) {
    wake(wave.count(), (float) round, lanes);
    for (int cluster = 0; cluster < clusters; cluster++) {
      takeOut(unmoved[cluster], inUnit[cluster], wave.tokens()[cluster], lanes);
      weigh(cluster, wave.tokens()[cluster], (float) dispersion[cluster], lanes);
    }
    random.uniforms().fill(goal, lanes);
    aim(before[clusters], lanes);
    for (int cluster = 0; cluster < clusters; cluster++) {
      putIn(before[cluster + 1], inUnit[cluster], wave.tokens()[cluster], lanes);
    }
  }

  /** A lane is 1 if its cell holds a token for this round, and else 0. */
  private void wake(float[] count, float round, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      float left = count[lane] - round;
      float awake = 0.5f * (Math.abs(left) - Math.abs(left - 1) + 1);
      sought[lane] = awake;
      scale[lane] = awake;
      placed[lane] = 0;
    }
  }

  private void takeOut(float[] left, float[] unit, float[] cell, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      float least = 0.5f * (sought[lane] + left[lane] - Math.abs(sought[lane] - left[lane]));
      sought[lane] -= least;
      left[lane] -= least;
      unit[lane] -= least;
      cell[lane] -= least;
    }
  }

  private void weigh(int cluster, float[] cell, float dispersion, int lanes) {
    float[] sums = before[cluster];
    float[] next = before[cluster + 1];
    float[] unit = inUnit[cluster];
    float[] factors = factor[cluster];
    for (int lane = 0; lane < lanes; lane++) {
      next[lane] = sums[lane] + (unit[lane] + dispersion) * factors[lane] / (cell[lane] + 1);
    }
  }

  private void aim(float[] total, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      goal[lane] *= total[lane];
      scale[lane] *= 0.9f / total[lane];
    }
  }

  private void putIn(float[] upTo, float[] unit, float[] cell, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      // This is 1 where the running sum has passed the goal, as the last one always has.
      float passed = ((upTo[lane] - goal[lane]) * scale[lane] + 0.5f + ROUNDER) - ROUNDER;
      float here = passed - placed[lane];
      placed[lane] = passed;
      unit[lane] += here;
      cell[lane] += here;
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (float[] tokens : state()) {
      ArrayCodec.write(out, tokens);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (float[] tokens : state()) {
      ArrayCodec.read(in, tokens);
    }
  }

  private List<float[]> state() {
    return laneSets.stream()
        .flatMap(laneSet -> Arrays.stream(laneSet.waves))
        .flatMap(wave -> Arrays.stream(wave.tokens()))
        .toList();
  }
}
