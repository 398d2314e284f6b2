package dev.covlda.internal.hamiltonian;

import static dev.covlda.internal.kernel.GradientKernel.CAPACITY;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.GradientKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.state.ChainSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Visits the non-zero cells, in runs that share a row of the shorter table. The longer table is
 * taken a tile at a time, so that it stays in the cache.
 */
final class SparseCountGradient implements CountGradient {
  private static final int LEAST_TILE_ROWS = 1024;

  /** Tiles grow until their runs are this long on average, which repays the start of a loop. */
  private static final int LEAST_RUN = 32;

  private final ArrayMath math;
  private final GradientKernel kernel;
  private final boolean holdsUnits;
  private final List<GradientKernel.Runs> batches = new ArrayList<>();

  /** Under clumps, the place in the visit of each block's cells past the singles. */
  private final List<int[]> places = new ArrayList<>();

  private final float[] totals = new float[CAPACITY];
  private final double[] logs = new double[CAPACITY];

  SparseCountGradient(List<Block> blocks, ChainSpec spec, ArrayMath math) {
    this.math = math;
    kernel = spec.kernels().gradientKernel(spec.clusters());
    int units = blocks.stream().mapToInt(block -> block.units).sum();
    int cells = blocks.stream().mapToInt(Block::cells).sum();
    int[] unit = new int[cells];
    int[] category = new int[cells];
    int[] count = new int[cells];
    int next = 0;
    for (Block block : blocks) {
      for (int cell = 0; cell < block.cells(); cell++, next++) {
        unit[next] = block.firstUnit - blocks.get(0).firstUnit + block.unit[cell];
        category[next] = block.category[cell];
        count[next] = block.count(cell);
      }
    }
    holdsUnits = units < spec.categories();
    int[] held = holdsUnits ? unit : category;
    int[] other = holdsUnits ? category : unit;
    long tile =
        Math.max(LEAST_TILE_ROWS, (long) LEAST_RUN * units * spec.categories() / (cells + 1L));
    int[] order = order(held, other, Math.min(units, spec.categories()), tile);
    for (int from = 0; from < cells; from += CAPACITY) {
      int[] batch = Arrays.copyOfRange(order, from, Math.min(cells, from + CAPACITY));
      batches.add(runs(batch, held, other, count, spec.stride()));
    }
    if (spec.clumped()) {
      notePlaces(blocks, order);
    }
  }

  /** Returns the cells by tile, and in each tile by held row. */
  private static int[] order(int[] held, int[] other, int heldRows, long tile) {
    return IntStream.range(0, held.length)
        .mapToLong(cell -> (other[cell] / tile * heldRows + held[cell]) << Integer.SIZE | cell)
        .sorted()
        .mapToInt(keyed -> (int) keyed)
        .toArray();
  }

  private static GradientKernel.Runs runs(
      int[] cells, int[] held, int[] other, int[] count, int stride) {
    int[] end =
        IntStream.rangeClosed(1, cells.length)
            .filter(at -> at == cells.length || held[cells[at]] != held[cells[at - 1]])
            .toArray();
    GradientKernel.Runs runs =
        new GradientKernel.Runs(
            new int[end.length], end, new int[cells.length], new float[cells.length]);
    Arrays.setAll(runs.heldRow(), run -> held[cells[end[run] - 1]] * stride);
    for (int at = 0; at < cells.length; at++) {
      runs.otherRow()[at] = other[cells[at]] * stride;
      runs.count()[at] = (float) count[cells[at]];
    }
    return runs;
  }

  private void notePlaces(List<Block> blocks, int[] order) {
    int[] place = new int[order.length];
    for (int at = 0; at < order.length; at++) {
      place[order[at]] = at;
    }
    int first = 0;
    for (Block block : blocks) {
      places.add(Arrays.copyOfRange(place, first + block.singles, first + block.cells()));
      first += block.cells();
    }
  }

  @Override
  public void recount(List<int[]> largerCounts) {
    for (int block = 0; block < places.size(); block++) {
      int[] place = places.get(block);
      int[] counts = largerCounts.get(block);
      for (int cell = 0; cell < place.length; cell++) {
        batches.get(place[cell] / CAPACITY).count()[place[cell] % CAPACITY] = (float) counts[cell];
      }
    }
  }

  @Override
  public double evaluate(
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      boolean measure) {
    Arrays.fill(rateGradient, 0);
    Arrays.fill(compositionGradient, 0);
    double sum = 0;
    for (int index = 0; index < batches.size(); index++) {
      GradientKernel.Runs batch = batches.get(index);
      if (holdsUnits) {
        kernel.accumulate(batch, rates, composition, rateGradient, compositionGradient, totals);
      } else {
        kernel.accumulate(batch, composition, rates, compositionGradient, rateGradient, totals);
      }
      if (measure) {
        sum += CountGradient.weightedLogs(batch.count(), totals, logs, math);
      }
    }
    return sum;
  }
}
