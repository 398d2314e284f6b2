package dev.covlda;

/** Takes in a column of the caller's numbers. */
final class Columns {
  private Columns() {}

  static double[] checkedCopy(String name, double[] values, int units) {
    if (values.length != units) {
      throw new IllegalArgumentException(name + " has " + values.length + " values, not " + units);
    }
    for (int unit = 0; unit < units; unit++) {
      if (!Double.isFinite(values[unit])) {
        throw new IllegalArgumentException(name + " is " + values[unit] + " at unit " + unit);
      }
    }
    return values.clone();
  }
}
