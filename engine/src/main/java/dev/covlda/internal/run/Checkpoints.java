package dev.covlda.internal.run;

import java.io.DataInput;
import java.io.IOException;

/** The head of every slot's checkpoint: the version of what follows, and the iterations done. */
final class Checkpoints {
  /** Raise this with any change to what a {@code write} method saves, and keep reading the old. */
  static final int VERSION = 1;

  private Checkpoints() {}

  static void save(RunStore store, String slot, long iterations, RunStore.StateWriter state) {
    store.save(
        slot,
        out -> {
          out.writeInt(VERSION);
          out.writeLong(iterations);
          state.write(out);
        });
  }

  /** Returns the iterations done, or -1 when the slot has no checkpoint. */
  static long load(RunStore store, String slot, RunStore.StateReader state) {
    long[] iterations = {-1};
    store.load(
        slot,
        in -> {
          iterations[0] = readHead(in);
          state.read(in);
        });
    return iterations[0];
  }

  /** As {@link #load}, for a caller that wants nothing else. */
  static long iterations(RunStore store, String slot) {
    return load(store, slot, in -> {});
  }

  private static long readHead(DataInput in) throws IOException {
    int version = in.readInt();
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the checkpoint holds sampler state of version "
              + version
              + ", from a newer covlda; upgrade to read it");
    }
    return in.readLong();
  }
}
