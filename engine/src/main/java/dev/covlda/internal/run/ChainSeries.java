package dev.covlda.internal.run;

import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.store.ListCodec;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** The variables in a chain's slot and their series, in that chain's own order of clusters. */
public final class ChainSeries {
  private List<DrawVariable> variables;

  /** Holds these variables until a checkpoint names its own. */
  public ChainSeries(List<DrawVariable> variables) {
    this.variables = variables;
  }

  public DrawLayout layout() {
    return new DrawLayout(variables);
  }

  public List<DrawVariable> large() {
    return variables.stream().filter(variable -> variable.kind().large()).toList();
  }

  public static RunStore.Series rows(RunStore store, String slot, DrawLayout layout) {
    return store.series(slot, "draws", Double.BYTES * layout.columns());
  }

  public static RunStore.Series snapshots(RunStore store, String slot, DrawVariable variable) {
    return store.series(slot, variable.name(), Float.BYTES * variable.size());
  }

  public Section section() {
    return Section.of(
        "variables",
        out -> ListCodec.write(out, variables, variable -> write(out, variable)),
        in -> variables = ListCodec.read(in, () -> read(in)));
  }

  private static void write(DataOutput out, DrawVariable variable) throws IOException {
    out.writeUTF(variable.name());
    out.writeUTF(variable.kind().name());
    ListCodec.write(
        out,
        variable.dimensions(),
        dimension -> {
          out.writeUTF(dimension.name());
          out.writeInt(dimension.size());
        });
    out.writeInt(variable.mostKept());
  }

  private static DrawVariable read(DataInput in) throws IOException {
    return new DrawVariable(
        in.readUTF(),
        DrawVariable.Kind.valueOf(in.readUTF()),
        ListCodec.read(in, () -> new Dimension(in.readUTF(), in.readInt())),
        in.readInt());
  }

  /** Appends all of one slot's series to another's. */
  void copy(RunStore store, String from, String to) {
    copy(rows(store, from, layout()), rows(store, to, layout()), Double.BYTES * layout().columns());
    for (DrawVariable variable : large()) {
      copy(
          snapshots(store, from, variable),
          snapshots(store, to, variable),
          Float.BYTES * variable.size());
    }
  }

  private static void copy(RunStore.Series from, RunStore.Series to, int recordBytes) {
    ByteBuffer record = ByteBuffer.allocate(recordBytes);
    for (long index = 0; index < from.size(); index++) {
      from.read(index, record.clear());
      to.append(record.clear());
    }
  }
}
