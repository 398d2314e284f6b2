package dev.covlda.bench.probe;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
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
  /**
   * Writes the table.
   *
   * @throws IllegalArgumentException if it has a random term other than an intercept
   */
  public void write(Path file) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(counts.categories());
      out.writeObject(IntStream.rangeClosed(0, counts.units()).map(counts::firstCell).toArray());
      out.writeObject(IntStream.range(0, counts.cells()).map(counts::category).toArray());
      out.writeObject(IntStream.range(0, counts.cells()).map(counts::count).toArray());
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
      out.writeObject(Groups.of(design));
    }
  }

  static Table read(Path file) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      Table fixed =
          new Table(
              Counts.wrapSparse(
                  in.readInt(),
                  (int[]) in.readObject(),
                  (int[]) in.readObject(),
                  (int[]) in.readObject()),
              Design.ofColumns(List.of((String[]) in.readObject()), (double[][]) in.readObject())
                  .withOffset((double[]) in.readObject()));
      String[][] groups = (String[][]) in.readObject();
      return groups.length == 0
          ? fixed
          : new Table(fixed.counts, Groups.addTo(fixed.design, groups));
    }
  }

  /** Release 1 has no random terms, so it must never load this class. */
  private static final class Groups {
    static String[][] of(Design design) {
      return design.randomTerms().stream().map(Groups::levels).toArray(String[][]::new);
    }

    private static String[] levels(RandomTerm term) {
      if (term.isField()
          || IntStream.range(0, term.units()).anyMatch(unit -> term.weight(unit) != 1)) {
        throw new IllegalArgumentException(
            "only random intercepts can be timed, and not " + term.name());
      }
      return IntStream.range(0, term.units())
          .mapToObj(unit -> term.levels().get(term.level(unit)))
          .toArray(String[]::new);
    }

    static Design addTo(Design fixed, String[][] groups) {
      Design design = fixed;
      for (int term = 0; term < groups.length; term++) {
        design = design.with(RandomTerm.intercepts("group " + term, List.of(groups[term])));
      }
      return design;
    }
  }
}
