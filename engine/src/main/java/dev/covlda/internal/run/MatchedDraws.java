package dev.covlda.internal.run;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.Snapshots;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/** The chains' stored series, read with their clusters renumbered to match. */
final class MatchedDraws implements Draws {
  private final RunStore store;
  private final ChainSeries series;
  private final int[] ids;
  private final int[][] source;
  private final int length;
  private final RunStore.Series[] rows;
  private final ByteBuffer record;

  /** {@code source[chain][cluster]} is that chain's own number for a cluster of the result. */
  MatchedDraws(RunStore store, ChainSeries series, int[] ids, int[][] source, int length) {
    this.store = store;
    this.series = series;
    this.ids = ids;
    this.source = source;
    this.length = length;
    rows =
        Arrays.stream(ids).mapToObj(id -> series.draws(store, id)).toArray(RunStore.Series[]::new);
    record = ByteBuffer.allocate(series.drawBytes());
  }

  @Override
  public DrawLayout layout() {
    return series.layout();
  }

  @Override
  public int chains() {
    return ids.length;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public void read(int chain, int draw, double[] row) {
    DrawLayout layout = layout();
    rows[chain].read(draw, record.clear());
    for (int cluster = 0; cluster < layout.clusters(); cluster++) {
      int own = source[chain][cluster];
      for (int term = 0; term < layout.terms(); term++) {
        row[layout.coefficient(cluster, term)] = stored(layout.coefficient(own, term));
      }
      row[layout.dispersion(cluster)] = stored(layout.dispersion(own));
    }
    for (int column = layout.concentration(); column < layout.columns(); column++) {
      row[column] = stored(column);
    }
  }

  int[][] source() {
    return source;
  }

  private double stored(int column) {
    return record.getDouble(Double.BYTES * column);
  }

  Snapshots<float[]> compositions() {
    int categories = series.categories();
    return snapshots(
        series.compositionSchedule(),
        id -> series.compositions(store, id),
        series.compositionBytes(),
        (bytes, own) -> {
          FloatBuffer stored = bytes.asFloatBuffer();
          float[] values = new float[stored.capacity()];
          for (int cluster = 0; cluster < own.length; cluster++) {
            stored.get(own[cluster] * categories, values, cluster * categories, categories);
          }
          return values;
        });
  }

  Snapshots<int[]> abundances() {
    return snapshots(
        series.abundanceSchedule(),
        id -> series.abundances(store, id),
        series.abundanceBytes(),
        (bytes, own) -> {
          int[] values = new int[series.units() * own.length];
          for (int first = 0; first < values.length; first += own.length) {
            for (int cluster = 0; cluster < own.length; cluster++) {
              values[first + cluster] = bytes.getInt(Integer.BYTES * (first + own[cluster]));
            }
          }
          return values;
        });
  }

  private <A> Snapshots<A> snapshots(
      SnapshotSchedule schedule,
      IntFunction<RunStore.Series> ofChain,
      int bytes,
      BiFunction<ByteBuffer, int[], A> decode) {
    int[] shown = schedule.shown(length);
    int[] positions = schedule.positions(shown);
    return new Snapshots<>() {
      @Override
      public int length() {
        return shown.length;
      }

      @Override
      public int draw(int snapshot) {
        return shown[snapshot];
      }

      @Override
      public A read(int chain, int snapshot) {
        ByteBuffer buffer = ByteBuffer.allocate(bytes);
        ofChain.apply(ids[chain]).read(positions[snapshot], buffer);
        return decode.apply(buffer.clear(), source[chain]);
      }
    };
  }
}
