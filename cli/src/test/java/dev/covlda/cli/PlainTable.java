package dev.covlda.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A CSV file without quoted fields, read by none of the product's code. */
record PlainTable(List<String> header, List<List<String>> rows) {
  static PlainTable read(Path file) {
    try {
      List<List<String>> lines =
          Files.readAllLines(file).stream().map(line -> List.of(line.split(",", -1))).toList();
      return new PlainTable(lines.get(0), lines.subList(1, lines.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> texts(String column) {
    return rows.stream().map(row -> row.get(header.indexOf(column))).toList();
  }

  double[] numbers(String column) {
    return texts(column).stream().mapToDouble(Double::parseDouble).toArray();
  }

  /** Returns a row's numbers after its name. */
  double[] row(int row) {
    return rows.get(row).stream().skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  /** Returns every row's numbers, end to end. */
  double[] cells() {
    return IntStream.range(0, rows.size())
        .mapToObj(this::row)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Returns every column's numbers but the first's. */
  double[][] columns() {
    return header.stream().skip(1).map(this::numbers).toArray(double[][]::new);
  }
}
