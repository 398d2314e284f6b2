package dev.covlda.text.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.text.internal.TextSettings.Format;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Finds which form some documents are in, and asks where that is in doubt. */
final class DocumentForms {
  private static final int JUDGED_LINES = 20;
  private static final int MOST_WORDS_IN_A_NAME = 3;
  private static final Pattern JSON =
      Pattern.compile("\\s*+(?:\\[\\s*+)?\\{\\s*+[\"}]|\\s*+\\[\\s*+\"");
  private static final Pattern TABLE_NAME = Pattern.compile("(?i)\\.(csv|tsv|tab)(\\.gz)?$");

  private DocumentForms() {}

  static Documents open(Reading reading, Path path, TextSettings settings) {
    if (Files.isDirectory(path) && !isTableInParts(reading, path, settings)) {
      refuse(settings.format != null, "--format", path, "a folder");
      requireNoColumns(reading, settings, path, "a folder");
      return new FolderDocuments(reading, path, settings.files);
    }
    refuse(settings.files != null, "--files", path, "one file");
    Source source = reading.open("documents", path);
    return switch (settings.format == null ? formatOf(source, settings) : settings.format) {
      case JSON -> new JsonDocuments(source, settings.columns, settings.records);
      case TABLE -> {
        refuse(settings.records != null, "--records", path, "a table");
        yield new TableDocuments(source, settings.columns);
      }
      case LINES -> {
        requireNoColumns(reading, settings, path, "a document on each line");
        yield new LineDocuments(source);
      }
    };
  }

  private static boolean isTableInParts(Reading reading, Path folder, TextSettings settings) {
    return !settings.columns.isEmpty()
        && reading.joined("documents", reading.openFileOrFolder("documents", folder)).kind()
            == Source.Kind.PARQUET;
  }

  private static Format formatOf(Source source, TextSettings settings) {
    if (source.kind() != Source.Kind.TEXT) {
      return Format.TABLE;
    }
    String head = source.head(JUDGED_LINES);
    if (JSON.matcher(head).lookingAt()) {
      return Format.JSON;
    }
    List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
    boolean table = TABLE_NAME.matcher(source.toString()).find() || mayBeTable(lines);
    String first = lines.isEmpty() ? "" : lines.get(0);
    if (settings.columns.isEmpty() && table) {
      throw source.error(
          ("the first line is " + Names.quote(first) + ". If that is a header, name the column of")
              + " text with --column. If each whole line is a document, give --format lines.");
    } else if (settings.columns.isEmpty()) {
      source.note("took each line as a document.");
      return Format.LINES;
    }
    return Format.TABLE;
  }

  /** A header has short names, and prose has no tabs. */
  private static boolean mayBeTable(List<String> lines) {
    if (lines.isEmpty()) {
      return false;
    }
    String[] names = lines.get(0).split("[,;|\t]", -1);
    int most = names.length == 1 ? 1 : MOST_WORDS_IN_A_NAME;
    return lines.stream().allMatch(line -> line.strip().contains("\t"))
        || Arrays.stream(names).allMatch(name -> name.strip().split("\\s+").length <= most);
  }

  private static void requireNoColumns(
      Reading reading, TextSettings settings, Path path, String form) {
    refuse(!settings.columns.isEmpty(), "--column", path, form);
    refuse(reading.settings().idColumn != null, "--id-column", path, form);
    refuse(settings.records != null, "--records", path, form);
  }

  private static void refuse(boolean given, String flag, Path path, String form) {
    if (given) {
      throw new InputException(path + " is " + form + ", so leave out " + flag + ".");
    }
  }
}
