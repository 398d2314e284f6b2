package dev.covlda.internal.result;

import java.util.stream.IntStream;

/**
 * Which draws of a large parameter a chain stores. The stride doubles whenever the cap is reached,
 * so the choice never depends on the planned length, and an extended run stores what an unbroken
 * one would.
 *
 * @param cap the most snapshots that a result holds for each chain
 */
public record SnapshotSchedule(int cap) {
  /** Returns a cap that fits a budget of bytes, but keeps from {@code least} to {@code most}. */
  public static int cap(boolean keepAll, long budget, long entries, int least, int most) {
    return keepAll
        ? Integer.MAX_VALUE
        : (int) Math.max(least, Math.min(most, budget / (Float.BYTES * entries)));
  }

  public boolean stores(int draw) {
    return cap > 0 && draw % stride(draw) == 0;
  }

  private int stride(int draw) {
    return draw < cap ? 1 : 2 * Integer.highestOneBit(draw / cap);
  }

  /** Returns the evenly spaced draws that a result of this length shows. */
  public int[] shown(int length) {
    if (cap == 0) {
      return new int[0];
    }
    int stride = stride(length - 1);
    return IntStream.iterate(0, draw -> draw < length, draw -> draw + stride).toArray();
  }

  /** Returns where each of those draws lies among the stored ones. */
  public int[] positions(int[] shown) {
    int[] positions = new int[shown.length];
    for (int draw = 0, stored = 0, found = 0; found < shown.length; draw++) {
      if (draw == shown[found]) {
        positions[found++] = stored;
      }
      stored += stores(draw) ? 1 : 0;
    }
    return positions;
  }
}
