package dev.covlda.io.internal.input;

import static java.util.stream.Collectors.joining;

import dev.covlda.Counts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Writes one table of counts in every format. */
record CountFiles(int[][] table, List<String> units, List<String> categories, Path folder) {
  enum Layout {
    CSV,
    TSV,
    SEMICOLONS,
    TRANSPOSED,
    WRITE_CSV,
    WRITE_TABLE,
    NO_IDS,
    QIIME,
    XLSX,
    LONG,
    LONG_BY_CATEGORY,
    TOKENS,
    LDAC,
    UCI,
    MATRIX_MARKET,
    MATRIX_ARRAY,
    TENX,
    BIOM_SPARSE,
    BIOM_DENSE,
    BIOM_HDF5,
    TENX_HDF5,
    TENX_V2,
    H5AD_CSR,
    H5AD_CSC,
    H5AD_DENSE,
    QZA,
    ZIP,
    XLS,
    ODS,
    PARQUET,
    PARQUET_PARTS,
    BASKETS,
    MOTHUR,
    MOTHUR_FULL,
    MOTHUR_COMPRESSED,
    BRACKEN,
    DARWIN_CORE,
    FEATURE_COUNTS,
    SAMPLE_FILES
  }

  private interface Cell {
    String spell(int unit, int category, int count);
  }

  /** A table whose last unit and last category are full, so that a long table keeps its order. */
  static CountFiles random(Random random, Path folder) {
    int[][] table = new int[5 + random.nextInt(12)][4 + random.nextInt(12)];
    for (int unit = 0; unit < table.length; unit++) {
      for (int category = 0; category < table[0].length; category++) {
        boolean full = unit == table.length - 1 || category == table[0].length - 1;
        table[unit][category] =
            full || random.nextInt(3) == 0 ? 1 + random.nextInt(1 + random.nextInt(30)) : 0;
      }
    }
    List<String> stems = List.of("plot ", "Åsa_", "00", "a,b;", "=1+", "-80C", "say \"", "種");
    return new CountFiles(
        table,
        IntStream.range(0, table.length)
            .mapToObj(i -> stems.get(random.nextInt(stems.size())) + (70 - i))
            .toList(),
        IntStream.range(0, table[0].length)
            .mapToObj(i -> stems.get(random.nextInt(stems.size())) + "s" + (40 - i))
            .toList(),
        folder);
  }

  static int[][] dense(Counts counts) {
    int[][] table = new int[counts.units()][counts.categories()];
    for (int unit = 0; unit < table.length; unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        table[unit][counts.category(cell)] = counts.count(cell);
      }
    }
    return table;
  }

  /** Writes the counts and their covariates, and names in the settings what else is needed. */
  Path write(Layout layout, InputSettings settings) throws IOException {
    settings.covariates =
        Files.writeString(
            folder.resolve("covariates"),
            "id,x\n" + each(units.size(), "", u -> quoted(units.get(u)) + "," + u * u + "\n"));
    if (List.of(Layout.LDAC, Layout.UCI, Layout.MATRIX_MARKET, Layout.MATRIX_ARRAY, Layout.BASKETS)
        .contains(layout)) {
      settings.vocabulary = Files.write(folder.resolve("vocabulary"), categories);
    }
    Path file = folder.resolve("counts");
    Files.deleteIfExists(file);
    settings.format = layout == Layout.BASKETS ? InputSettings.Format.BASKETS : null;
    BinaryFiles binary = new BinaryFiles(table, units, categories);
    switch (layout) {
      case XLSX -> binary.xlsx(file);
      case XLS -> binary.xls(file);
      case ODS -> Files.write(file, binary.ods());
      case PARQUET -> binary.parquet(file);
      case PARQUET_PARTS -> {
        Path parts = Files.createTempDirectory(folder, "parts");
        for (int unit = 0; unit < units.size(); unit++) {
          new BinaryFiles(new int[][] {table[unit]}, units.subList(unit, unit + 1), categories)
              .parquet(parts.resolve("part." + unit + ".parquet"));
        }
        return parts;
      }
      case ZIP -> Files.write(file, BinaryFiles.zip("data/counts.csv", text(Layout.CSV)));
      case BIOM_HDF5 -> BinaryFiles.hdf5(file, binary::biom);
      case TENX_HDF5 -> BinaryFiles.hdf5(file, binary::tenx);
      case TENX_V2 -> BinaryFiles.hdf5(file, root -> binary.tenxGenome(root.putGroup("mm10")));
      case H5AD_CSR, H5AD_CSC, H5AD_DENSE ->
          BinaryFiles.hdf5(
              file,
              root -> {
                binary.frames(root);
                switch (layout) {
                  case H5AD_CSR -> binary.csr(root.putGroup("X"), 1);
                  case H5AD_CSC -> binary.csc(root.putGroup("X"));
                  default -> root.putDataset("X", table);
                }
              });
      case QZA -> {
        BinaryFiles.hdf5(file, binary::biom);
        Files.write(
            file,
            BinaryFiles.qza(
                "FeatureTable[Frequency]", "feature-table.biom", Files.readAllBytes(file)));
      }
      case SAMPLE_FILES -> {
        return sampleFiles(settings);
      }
      case TENX -> {
        Path tenx = Files.createDirectories(folder.resolve("tenx"));
        Files.write(tenx.resolve("barcodes.tsv"), units);
        Files.write(
            tenx.resolve("features.tsv"),
            categories.stream().map(c -> "ENSG\t" + c + "\tGene Expression").toList());
        Files.writeString(
            tenx.resolve("matrix.mtx"),
            market(categories.size(), units.size())
                + cells(false, "", (u, c, n) -> (c + 1) + " " + (u + 1) + " " + n + "\n"));
        return tenx;
      }
      default -> Files.writeString(file, text(layout));
    }
    return file;
  }

  private String text(Layout layout) {
    Cell triple = (u, c, n) -> (u + 1) + " " + (c + 1) + " " + n + "\n";
    return switch (layout) {
      case CSV -> wide("id,", ",", true);
      case TSV -> wide("site\t", "\t", true);
      case SEMICOLONS -> wide("Probe;", ";", true);
      case WRITE_CSV -> wide("\"\",", ",", true);
      case WRITE_TABLE -> wide("", " ", true);
      case NO_IDS -> wide("", ",", false);
      case TRANSPOSED -> transposed("", ",", "", "");
      case QIIME ->
          "# Constructed from biom file\n"
              + transposed("#OTU ID", "\t", "\ttaxonomy", "\tk__Bacteria; p__");
      case LONG -> "plot,species,n\n" + cells(false, "", (u, c, n) -> pair(u, c) + "," + n + "\n");
      case LONG_BY_CATEGORY ->
          "a,b,c\n" + cells(true, "", (u, c, n) -> pair(u, c) + "," + n + "\n");
      case TOKENS ->
          "order,product\n" + cells(false, "", (u, c, n) -> (pair(u, c) + "\n").repeat(n));
      case LDAC ->
          each(
              units.size(),
              "",
              u ->
                  IntStream.of(table[u]).filter(n -> n > 0).count()
                      + each(
                          categories.size(),
                          "",
                          c -> table[u][c] > 0 ? " " + c + ":" + table[u][c] : "")
                      + "\n");
      case UCI ->
          units.size()
              + "\n"
              + categories.size()
              + "\n"
              + Counts.of(table).cells()
              + "\n"
              + cells(false, "", triple);
      case MATRIX_MARKET -> market(units.size(), categories.size()) + cells(true, "", triple);
      case MATRIX_ARRAY ->
          "%%MatrixMarket matrix array real general\n"
              + units.size()
              + " "
              + categories.size()
              + "\n"
              + each(
                  categories.size(),
                  "",
                  c -> each(units.size(), "", u -> table[u][c] + ".000e+00\n"));
      case BASKETS ->
          each(
              units.size(),
              "",
              u ->
                  each(
                          categories.size(),
                          "",
                          c -> (quoted(categories.get(c)) + "\t").repeat(table[u][c]))
                      + "\n");
      default -> toolText(layout);
    };
  }

  private String toolText(Layout layout) {
    return switch (layout) {
      case MOTHUR ->
          "label\tGroup\tnumOtus\t"
              + wide("", "\t", true).replaceAll("\n([^\t]+)", "\n0.03\t$1\t" + categories.size());
      case MOTHUR_FULL ->
          "Representative_Sequence\ttotal"
              + each(units.size(), "", u -> "\t" + quoted(units.get(u)))
              + each(
                  categories.size(),
                  "",
                  c ->
                      "\n"
                          + quoted(categories.get(c))
                          + "\t"
                          + total(c)
                          + each(units.size(), "", u -> "\t" + table[u][c]));
      case MOTHUR_COMPRESSED ->
          "#Compressed Format: groupIndex,abundance.\n#"
              + each(units.size(), "", u -> (u + 1) + "," + units.get(u) + "\t")
              + "\nRepresentative_Sequence\ttotal\t"
              + String.join("\t", units)
              + each(
                  categories.size(),
                  "",
                  c ->
                      "\n"
                          + categories.get(c)
                          + "\t"
                          + total(c)
                          + each(
                              units.size(),
                              "",
                              u -> table[u][c] > 0 ? "\t" + (u + 1) + "," + table[u][c] : ""));
      case BRACKEN ->
          "name\ttaxonomy_id\ttaxonomy_lvl"
              + each(
                  units.size(),
                  "",
                  u -> "\t" + quoted(units.get(u) + "_num") + "\t" + quoted(units.get(u) + "_frac"))
              + each(
                  categories.size(),
                  "",
                  c ->
                      "\n"
                          + quoted(categories.get(c))
                          + "\t"
                          + c
                          + "\tS"
                          + each(units.size(), "", u -> "\t" + table[u][c] + "\t0.25"));
      case DARWIN_CORE ->
          "eventID,scientificName,individualCount,occurrenceStatus\n"
              + each(
                  units.size(),
                  "",
                  u ->
                      each(
                          categories.size(),
                          "",
                          c ->
                              pair(u, c)
                                  + (table[u][c] > 0
                                      ? "," + table[u][c] + ",present\n"
                                      : ",,absent\n")));
      case FEATURE_COUNTS ->
          "# Program:featureCounts\n"
              + transposed("Geneid\tChr\tStart\tEnd\tStrand\tLength", "\t", "", "")
                  .replaceAll("\n([^\t]+)", "\n$1\t1;1\t10;70\t40;90\t+;+\t52");
      case BIOM_SPARSE ->
          biom("sparse", cells(true, ",", (u, c, n) -> "[" + c + "," + u + "," + n + ".0]"));
      default ->
          biom(
              "dense",
              each(
                  categories.size(),
                  ",",
                  c -> "[" + each(units.size(), ",", u -> "" + table[u][c]) + "]"));
    };
  }

  private String pair(int unit, int category) {
    return quoted(units.get(unit)) + "," + quoted(categories.get(category));
  }

  private int total(int category) {
    return IntStream.range(0, units.size()).map(unit -> table[unit][category]).sum();
  }

  private String wide(String corner, String delimiter, boolean ids) {
    return corner
        + each(categories.size(), delimiter, c -> quoted(categories.get(c)))
        + "\n"
        + each(
            units.size(),
            "",
            u ->
                (ids ? quoted(units.get(u)) + delimiter : "")
                    + each(categories.size(), delimiter, c -> "" + table[u][c])
                    + "\n");
  }

  private String transposed(String corner, String delimiter, String lastName, String lastCell) {
    return corner
        + each(units.size(), "", u -> delimiter + quoted(units.get(u)))
        + lastName
        + "\n"
        + each(
            categories.size(),
            "",
            c ->
                quoted(categories.get(c))
                    + each(units.size(), "", u -> delimiter + table[u][c] + ".0")
                    + lastCell
                    + "\n");
  }

  private String market(int rows, int columns) {
    return "%%MatrixMarket matrix coordinate integer general\n% made here\n"
        + rows
        + " "
        + columns
        + " "
        + Counts.of(table).cells()
        + "\n";
  }

  private String biom(String type, String data) {
    return "{\"data\":["
        + data
        + "],\n\"rows\":"
        + ids(categories)
        + ",\n\"columns\":"
        + ids(units)
        + ",\"shape\":["
        + categories.size()
        + ","
        + units.size()
        + "],\"matrix_type\":\""
        + type
        + "\"}";
  }

  private static String ids(List<String> names) {
    return "["
        + each(
            names.size(),
            ",",
            i -> "{\"metadata\":{\"id\":1},\"id\":\"" + names.get(i).replace("\"", "\\\"") + "\"}")
        + "]";
  }

  /** The files are named by their places, since they are read in the order of their names. */
  private Path sampleFiles(InputSettings settings) throws IOException {
    Path samples = Files.createTempDirectory(folder, "samples");
    for (int unit = 0; unit < units.size(); unit++) {
      int[] counts = table[unit];
      Files.writeString(
          samples.resolve((100 + unit) + ".txt"),
          each(categories.size(), "", c -> quoted(categories.get(c)) + "\t" + counts[c] + "\n")
              + "__no_feature\t99\n");
    }
    settings.unitNames = Files.write(folder.resolve("units"), units);
    return samples;
  }

  private String cells(boolean byCategory, String separator, Cell cell) {
    List<String> spelt = new ArrayList<>();
    for (int i = 0; i < units.size() * categories.size(); i++) {
      int unit = byCategory ? i % units.size() : i / categories.size();
      int category = byCategory ? i / units.size() : i % categories.size();
      if (table[unit][category] > 0) {
        spelt.add(cell.spell(unit, category, table[unit][category]));
      }
    }
    return String.join(separator, spelt);
  }

  private static String each(int size, String separator, IntFunction<String> spell) {
    return IntStream.range(0, size).mapToObj(spell).collect(joining(separator));
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
