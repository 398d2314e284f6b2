package dev.covlda.text.internal;

import dev.covlda.Counts;
import dev.covlda.io.internal.output.CsvOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes a corpus as the two files that a fit takes. */
public final class CorpusFiles {
  public static final String COUNTS = "counts.csv";
  public static final String COVARIATES = "covariates.csv";

  /** Past this many cells, zeros would be most of a large file, so the table is written long. */
  private static final long MOST_WIDE_CELLS = 10_000_000;

  private static final String ID = "id";

  private CorpusFiles() {}

  /** Writes both files into a folder. */
  public static void write(Corpus corpus, Path folder) {
    Counts counts = corpus.counts();
    if ((long) counts.units() * counts.categories() <= MOST_WIDE_CELLS) {
      writeWide(counts, folder.resolve(COUNTS));
    } else {
      writeLong(counts, folder.resolve(COUNTS));
    }
    List<String> header = new ArrayList<>(List.of(ID));
    corpus.covariates().keySet().forEach(name -> header.add(name.equals(ID) ? ID + ".1" : name));
    CsvOutput.write(
        folder.resolve(COVARIATES),
        header,
        csv -> {
          for (int unit = 0; unit < counts.units(); unit++) {
            csv.text(counts.unitNames().get(unit));
            for (List<String> column : corpus.covariates().values()) {
              csv.text(column.get(unit));
            }
            csv.endRow();
          }
        });
  }

  private static void writeWide(Counts counts, Path file) {
    List<String> header = new ArrayList<>(List.of(ID));
    header.addAll(counts.categoryNames());
    CsvOutput.write(
        file,
        header,
        csv -> {
          for (int unit = 0; unit < counts.units(); unit++) {
            csv.text(counts.unitNames().get(unit));
            int cell = counts.firstCell(unit);
            for (int word = 0; word < counts.categories(); word++) {
              boolean present = cell < counts.firstCell(unit + 1) && counts.category(cell) == word;
              csv.number(present ? (long) counts.count(cell++) : 0L);
            }
            csv.endRow();
          }
        });
  }

  private static void writeLong(Counts counts, Path file) {
    CsvOutput.write(
        file,
        List.of(ID, "word", "count"),
        csv -> {
          for (int unit = 0; unit < counts.units(); unit++) {
            String id = counts.unitNames().get(unit);
            if (counts.unitTotal(unit) == 0) {
              csv.text(id).text(counts.categoryNames().get(0)).number(0L).endRow();
            }
            for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
              csv.text(id)
                  .text(counts.categoryNames().get(counts.category(cell)))
                  .number((long) counts.count(cell))
                  .endRow();
            }
          }
        });
  }
}
