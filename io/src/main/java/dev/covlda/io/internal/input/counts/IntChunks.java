package dev.covlda.io.internal.input.counts;

import java.util.ArrayList;
import java.util.List;

/** A list of ints that grows without copying, so that it never needs twice its size. */
final class IntChunks {
  private static final int SHIFT = 15;
  private static final int MASK = (1 << SHIFT) - 1;

  private final List<int[]> chunks = new ArrayList<>();
  private int[] last = new int[0];
  private int size;

  void add(int value) {
    if ((size & MASK) == 0) {
      last = new int[MASK + 1];
      chunks.add(last);
    }
    last[size++ & MASK] = value;
  }

  void addToLast(int amount) {
    last[(size - 1) & MASK] += amount;
  }

  int get(int index) {
    return chunks.get(index >>> SHIFT)[index & MASK];
  }

  int size() {
    return size;
  }

  /** Moves the values to an array, and frees the chunks. */
  int[] drain() {
    int[] values = new int[size];
    for (int chunk = 0; chunk < chunks.size(); chunk++) {
      int from = chunk << SHIFT;
      System.arraycopy(chunks.get(chunk), 0, values, from, Math.min(MASK + 1, size - from));
    }
    chunks.clear();
    return values;
  }

  /** Moves each value to the next free place of its group, and frees the chunks. */
  int[] drainGrouped(IntChunks groups, int[] firstPlace) {
    int[] values = new int[size];
    int[] next = firstPlace.clone();
    for (int index = 0; index < size; index++) {
      values[next[groups.get(index)]++] = get(index);
    }
    chunks.clear();
    return values;
  }
}
