package dev.covlda.internal.kernel;

/**
 * Searches in running sums. They compare through the sign of a difference, because a branch on a
 * random number is mispredicted half the time. None can pass the last entry.
 */
final class RunningSums {
  private RunningSums() {}

  /**
   * Moves each position to the first of its {@code length} entries, {@code step} apart, that
   * reaches its target. All tokens take each halving together, so that their loads overlap.
   */
  static void search(
      float[] sums, int length, int step, float[] target, int[] position, int tokens) {
    for (int left = length; left > 1; left -= left / 2) {
      halve(sums, left / 2 * step, step, target, position, tokens);
    }
  }

  private static void halve(
      float[] sums, int jump, int step, float[] target, int[] position, int tokens) {
    int probe = jump - step;
    for (int token = 0; token < tokens; token++) {
      int at = position[token];
      position[token] =
          at + (jump & (Float.floatToRawIntBits(sums[at + probe] - target[token]) >> 31));
    }
  }

  /** Returns the index of the first of {@code length} entries that reaches the target. */
  static int countBelow(float[] sums, int from, int length, int step, float target) {
    int below = 0;
    for (int index = 0; index < length - 1; index++) {
      below += isNegative(sums[from + index * step] - target);
    }
    return below;
  }

  static int isNegative(float value) {
    return Float.floatToRawIntBits(value) >>> 31;
  }
}
