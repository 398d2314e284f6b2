package dev.covlda.internal.result;

/** Every kept draw of the small parameters. They may be on disk: read in order, in one thread. */
public interface Draws {
  DrawLayout layout();

  int chains();

  /** Returns the number of draws in each chain. */
  int length();

  /** Reads one draw's {@link DrawLayout#columns} values. */
  void read(int chain, int draw, double[] row);

  /** Returns columns {@code from} up to {@code to} as {@code [column - from][chain][draw]}. */
  default double[][][] columns(int from, int to) {
    double[][][] values = new double[to - from][chains()][length()];
    double[] row = new double[layout().columns()];
    for (int chain = 0; chain < chains(); chain++) {
      for (int draw = 0; draw < length(); draw++) {
        read(chain, draw, row);
        for (int column = from; column < to; column++) {
          values[column - from][chain][draw] = row[column];
        }
      }
    }
    return values;
  }

  /** Returns one column as {@code [chain][draw]}. */
  default double[][] column(int column) {
    return columns(column, column + 1)[0];
  }
}
