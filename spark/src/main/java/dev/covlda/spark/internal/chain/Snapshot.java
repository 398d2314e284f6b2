package dev.covlda.spark.internal.chain;

import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.DataInput;
import java.io.IOException;
import java.io.Serializable;

/** A chain's saved state: for each partition a file of its units' means, then their abundances. */
public record Snapshot(SharedFolder folder) implements Serializable {
  private static final int VERSION = 1;

  static String file(int partition) {
    return "part-" + partition;
  }

  void save(int partition, LocalUnits units, boolean hasMeans) {
    folder.save(
        file(partition),
        out -> {
          out.writeInt(VERSION);
          out.writeBoolean(hasMeans);
          if (hasMeans) {
            units.means().write(out);
          }
          units.write(out);
        });
  }

  /** Returns whether there were means. */
  boolean load(int partition, LocalUnits units) {
    boolean[] hasMeans = new boolean[1];
    folder.load(
        file(partition),
        in -> {
          hasMeans[0] = readHead(in);
          if (hasMeans[0]) {
            units.means().read(in);
          }
          units.read(in);
        });
    return hasMeans[0];
  }

  /** Reads a partition's means, of a chain that has kept a draw. */
  public void loadMeans(int partition, UnitMeans means) {
    folder.load(
        file(partition),
        in -> {
          if (!readHead(in)) {
            throw new IOException("it holds no draw");
          }
          means.read(in);
        });
  }

  private static boolean readHead(DataInput in) throws IOException {
    if (in.readInt() != VERSION) {
      throw new IOException("a newer covlda wrote it");
    }
    return in.readBoolean();
  }
}
