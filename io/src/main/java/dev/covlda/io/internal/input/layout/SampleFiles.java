package dev.covlda.io.internal.input.layout;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Conventions;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.counts.Bookkeeping;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a folder or a zip with one file for each sample, as aligners and classifiers write them.
 */
public final class SampleFiles {
  /** The counts among the logs and alignments of salmon, kallisto and STAR. */
  private static final Pattern FIXED_NAME =
      Pattern.compile(
          "((^|/)(quant\\.sf|abundance\\.tsv)|[._/]?ReadsPerGene\\.out\\.tab)(\\.gz)?$");

  /** RSEM writes its isoforms and statistics beside these. */
  private static final Pattern RSEM_GENES = Pattern.compile("\\.genes\\.results(\\.gz)?$");

  /** A sample's folder, and then its name again. */
  private static final Pattern TWICE = Pattern.compile("(?<![^/])([^/]+)/\\1$");

  private SampleFiles() {}

  /** Reads the files, or refuses the folder if they are not all one tool's. */
  public static RawCounts read(Source folder) {
    List<String> files = samplesIn(folder);
    if (files.isEmpty()) {
      throw notSamples(folder);
    }
    List<String> units = Labels.distinct(names(files), folder);
    LongTable cells = new LongTable(folder);
    String tool = "";
    for (int i = 0; i < files.size(); i++) {
      Table table;
      try {
        table = open(folder, files.get(i));
      } catch (InputException unreadable) {
        throw i == 0 ? firstIsNoSample(folder, files) : unreadable;
      }
      Roles roles = Conventions.recognise(table);
      int count = countColumn(table, roles);
      if (count == Roles.NONE || (i > 0 && !roles.tool.equals(tool))) {
        throw i == 0
            ? firstIsNoSample(folder, files)
            : stray(folder, files.get(i), tool, files.get(0));
      }
      tool = roles.tool;
      cells.add(
          table,
          new TableColumns(table, roles),
          roles,
          LongLayout.of(table, roles, count),
          units.get(i));
    }
    return Bookkeeping.removed(cells.finish());
  }

  private static Table open(Source folder, String file) {
    return Table.open(
        folder.reading().open("counts", folder.path().resolve(file)), null, "--sheet");
  }

  /** A README or a log may come first, so the last file tells whether the others are samples. */
  private static InputException firstIsNoSample(Source folder, List<String> files) {
    String last = files.get(files.size() - 1);
    try {
      Table table = open(folder, last);
      Roles roles = Conventions.recognise(table);
      return countColumn(table, roles) == Roles.NONE
          ? notSamples(folder)
          : stray(folder, files.get(0), roles.tool, last);
    } catch (InputException unreadable) {
      return notSamples(folder);
    }
  }

  private static InputException stray(Source folder, String file, String tool, String sample) {
    return new InputException(
        (folder + "/" + file + ": it is not " + tool)
            + (" for one sample, as " + Names.quote(sample) + " is. Move it out of the folder."));
  }

  private static InputException notSamples(Source folder) {
    return Files.isDirectory(folder.path())
        ? new InputException(
            folder
                + " is a folder, but holds neither a 10x matrix.mtx nor only one known tool's file for each sample. Name the file of counts.")
        : folder.reading().whichFile(folder);
  }

  private static List<String> samplesIn(Source folder) {
    Path covariates = folder.reading().settings().covariates;
    List<String> files =
        folder.reading().filesIn(folder).stream()
            .filter(
                name ->
                    covariates == null
                        || !absolute(folder.path().resolve(name)).equals(absolute(covariates)))
            // featureCounts writes a summary beside each table.
            .filter(name -> !name.endsWith(".summary"))
            .toList();
    return Stream.of(FIXED_NAME, RSEM_GENES)
        .map(counts -> files.stream().filter(counts.asPredicate()).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(files);
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private static int countColumn(Table table, Roles roles) {
    if (roles.shape != Roles.Shape.CATEGORIES_IN_ROWS) {
      return roles.shape == Roles.Shape.ONE_SAMPLE ? roles.count : Roles.NONE;
    }
    List<Integer> counts =
        table.columns().stream()
            .filter(c -> c != roles.id && !roles.annotations.contains(c))
            .toList();
    return counts.size() == 1 ? counts.get(0) : Roles.NONE;
  }

  /** Returns the name of the sample in one file. */
  static String nameOf(Path file) {
    Path whole = absolute(file);
    return names(
            List.of(
                whole
                    .subpath(Math.max(0, whole.getNameCount() - 2), whole.getNameCount())
                    .toString()
                    .replace('\\', '/')))
        .get(0);
  }

  /** Takes off the folders and the extensions that all the files share. */
  private static List<String> names(List<String> files) {
    List<String> stems =
        files.stream().map(file -> FIXED_NAME.matcher(file).replaceFirst("")).toList();
    String folder = stems.get(0).substring(0, stems.get(0).lastIndexOf('/') + 1);
    while (!startAll(stems, folder)) {
      folder = folder.substring(0, folder.lastIndexOf('/', folder.length() - 2) + 1);
    }
    int start = folder.length();
    List<String> bare = stems.stream().map(stem -> stem.substring(start)).toList();
    String ending = stems.equals(files) ? Names.commonEnding(bare).replaceFirst("^[^./]*", "") : "";
    return IntStream.range(0, files.size())
        .mapToObj(
            i ->
                bare.get(i).length() > ending.length()
                    ? bare.get(i).substring(0, bare.get(i).length() - ending.length())
                    : files.get(i))
        .map(name -> TWICE.matcher(name).replaceFirst("$1"))
        .map(Cells::clean)
        .toList();
  }

  private static boolean startAll(List<String> names, String start) {
    return names.stream().allMatch(name -> name.startsWith(start));
  }
}
