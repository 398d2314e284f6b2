package dev.covlda.internal.fit;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.SnapshotSchedule;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.run.ChainSeries;
import dev.covlda.internal.store.RunStore;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.List;

/** The chains' stored series, read with their clusters renumbered to match. */
final class MatchedDraws implements Draws {
  private final RunStore store;
  private final DrawLayout layout;
  private final List<String> slots;
  private final int[][] source;
  private final int length;
  private final RunStore.Series[] rows;
  private final ByteBuffer record;
  private final double[] stored;

  /** {@code source[chain][cluster]} is that chain's own number for a cluster of the result. */
  MatchedDraws(RunStore store, DrawLayout layout, List<String> slots, int[][] source, int length) {
    this.store = store;
    this.layout = layout;
    this.slots = slots;
    this.source = source;
    this.length = length;
    rows =
        slots.stream()
            .map(slot -> ChainSeries.rows(store, slot, layout))
            .toArray(RunStore.Series[]::new);
    record = ByteBuffer.allocate(Double.BYTES * layout.columns());
    stored = new double[layout.columns()];
  }

  @Override
  public DrawLayout layout() {
    return layout;
  }

  @Override
  public int chains() {
    return slots.size();
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public void read(int chain, int draw, double[] row) {
    rows[chain].read(draw, record.clear());
    record.clear().asDoubleBuffer().get(stored);
    for (DrawVariable variable : layout.variables()) {
      variable.renumber(stored, row, layout.first(variable.name()), source[chain]);
    }
  }

  int[][] source() {
    return source;
  }

  Snapshots<?> snapshots(DrawVariable variable) {
    SnapshotSchedule schedule = new SnapshotSchedule(variable.mostKept());
    int[] shown = schedule.shown(length);
    int[] positions = schedule.positions(shown);
    int size = variable.size();
    return Snapshots.of(
        variable,
        shown,
        (chain, snapshot) -> {
          ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * size);
          ChainSeries.snapshots(store, slots.get(chain), variable).read(positions[snapshot], bytes);
          bytes.clear();
          boolean counts = variable.kind() == DrawVariable.Kind.LARGE_COUNTS;
          Object own =
              counts
                  ? IntBuffer.allocate(size).put(bytes.asIntBuffer()).array()
                  : FloatBuffer.allocate(size).put(bytes.asFloatBuffer()).array();
          Object matched = counts ? new int[size] : new float[size];
          variable.renumber(own, matched, 0, source[chain]);
          return matched;
        });
  }
}
