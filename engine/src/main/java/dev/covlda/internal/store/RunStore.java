package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Where a run keeps its checkpoints and draws.
 *
 * <p>A slot is one start, one stick-breaking run or one chain, named in lower-case letters, digits
 * and hyphens. One thread uses a slot at a time; different slots are used at once. Failures are
 * unchecked exceptions, and stop the run.
 */
public interface RunStore {
  /**
   * Returns the slot of a chain, numbered from 0. Other slots are the same in every chain's job.
   */
  static String chainSlot(int chain) {
    return "chain-" + chain;
  }

  /** Replaces a slot's checkpoint, atomically and together with all appended to its series. */
  void save(String slot, StateWriter state);

  /**
   * Reads a slot's last good checkpoint, and winds the slot's series back to it. The reader is
   * called at most once, with verified bytes, and may stop before their end.
   *
   * @return false, with the series emptied, when there is no checkpoint
   */
  boolean load(String slot, StateReader state);

  /** Returns one of a slot's series. Call {@link #load} on the slot first. */
  Series series(String slot, String name, int recordBytes);

  /** Writes a checkpoint. */
  interface StateWriter {
    void write(DataOutput out) throws IOException;
  }

  /** Reads a checkpoint. */
  interface StateReader {
    void read(DataInput in) throws IOException;
  }

  /** An append-only list of records of one size. */
  interface Series {
    long size();

    /** Appends the buffer's remaining bytes, which are one record. */
    void append(ByteBuffer record);

    /** Fills the buffer's remaining bytes with one record. */
    void read(long index, ByteBuffer record);
  }
}
