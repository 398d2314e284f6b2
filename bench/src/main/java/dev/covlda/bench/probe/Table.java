package dev.covlda.bench.probe;

import dev.covlda.Counts;
import dev.covlda.Design;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Counts and design, handed to a probe through a scratch file and the public API alone. */
public record Table(Counts counts, Design design) {
  /** Writes the table with every count multiplied. */
  public void write(Path file, int multiplier) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(counts.categories());
      out.writeObject(IntStream.rangeClosed(0, counts.units()).map(counts::firstCell).toArray());
      out.writeObject(IntStream.range(0, counts.cells()).map(counts::category).toArray());
      out.writeObject(
          IntStream.range(0, counts.cells())
              .map(cell -> Math.multiplyExact(multiplier, counts.count(cell)))
              .toArray());
      out.writeObject(design.terms().toArray(String[]::new));
      out.writeObject(
          IntStream.range(0, design.terms().size())
              .mapToObj(
                  term ->
                      IntStream.range(0, design.units())
                          .mapToDouble(unit -> design.value(unit, term))
                          .toArray())
              .toArray(double[][]::new));
      out.writeObject(IntStream.range(0, design.units()).mapToDouble(design::offset).toArray());
    }
  }

  static Table read(Path file) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return new Table(
          Counts.wrapSparse(
              in.readInt(),
              (int[]) in.readObject(),
              (int[]) in.readObject(),
              (int[]) in.readObject()),
          Design.ofColumns(List.of((String[]) in.readObject()), (double[][]) in.readObject())
              .withOffset((double[]) in.readObject()));
    }
  }
}
