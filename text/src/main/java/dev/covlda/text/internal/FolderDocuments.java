package dev.covlda.text.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.output.FileErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file for each document. Its path is its id, and the subfolder that it is in is a covariate. */
final class FolderDocuments implements Documents {
  private static final int DEPTH = 50;
  private static final int MOST_NOTES = 3;
  private static final Pattern ENDING = Pattern.compile("(?<=[^/])\\.([A-Za-z]{1,8})(\\.gz)?$");
  private static final Set<String> JSON = Set.of("json", "jsonl", "ndjson");
  private static final Set<String> TABLES = Set.of("csv", "tsv", "xlsx");
  private static final Set<String> LAID_OUT = Set.of("pdf", "doc", "docx", "odt", "rtf", "epub");

  private final Reading reading;
  private final Path folder;
  private final List<Path> files;

  /** {@code pattern} chooses files by their names. Without one they must all be of one kind. */
  FolderDocuments(Reading reading, Path folder, @Nullable String pattern) {
    this.reading = reading;
    this.folder = folder;
    List<Path> all = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    walk(folder, 0, all, skipped);
    all.sort(Comparator.comparing(this::name));
    if (all.isEmpty()) {
      throw error("the folder has no files.");
    }
    files = pattern == null ? ofOneKind(all) : matching(all, pattern);
    files.forEach(this::requireProse);
    if (!skipped.isEmpty()) {
      skipped.sort(null);
      reading.note(
          folder + ": left out what is hidden or not a file: " + Names.some(skipped) + ".");
    }
  }

  /** Follows links to files, but not to folders, which could lead round in a circle. */
  private void walk(Path here, int depth, List<Path> found, List<String> skipped) {
    Limits.require(depth, DEPTH, folder.toString(), "levels of folders");
    List<Path> entries;
    try (Stream<Path> listing = Files.list(here)) {
      entries = listing.toList();
    } catch (IOException e) {
      throw new InputException("Cannot read " + here + ": " + FileErrors.reason(e) + ".", e);
    } catch (UncheckedIOException e) {
      throw new InputException("Cannot read " + here + ": " + e.getMessage() + ".", e);
    }
    for (Path entry : entries) {
      boolean hidden = entry.getFileName().toString().startsWith(".");
      if (!hidden && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        walk(entry, depth + 1, found, skipped);
      } else if (!hidden && Files.isRegularFile(entry)) {
        found.add(entry);
        Limits.require(found.size(), Limits.NAMES, folder.toString(), "files");
      } else {
        skipped.add(name(entry));
      }
    }
  }

  private List<Path> ofOneKind(List<Path> all) {
    Map<String, List<Path>> kinds = new TreeMap<>();
    all.forEach(file -> kinds.computeIfAbsent(kind(file), key -> new ArrayList<>()).add(file));
    if (kinds.size() > 1) {
      throw error(
          ("the files are of " + kinds.size() + " kinds, such as ")
              + Names.some(kinds.values().stream().map(same -> name(same.get(0))).toList())
              + ". Choose the documents by their names, as in --files '*.txt', or take them all"
              + " with --files '*'.");
    }
    return all;
  }

  /** Such files are text, but their keys and codes would be counted as words. */
  private void requireProse(Path file) {
    String kind = kind(file);
    if (JSON.contains(kind)) {
      throw new InputException(
          file + " is JSON. Join the JSON files end to end into one, as cat does, and name that.");
    } else if (TABLES.contains(kind)) {
      throw new InputException(
          file + " is a table. Name it in place of the folder, or leave it out with --files.");
    } else if (LAID_OUT.contains(kind)) {
      throw new InputException(
          file + " is not plain text. Convert it to text, or leave it out with --files.");
    }
  }

  private List<Path> matching(List<Path> all, String pattern) {
    PathMatcher matcher;
    try {
      matcher = folder.getFileSystem().getPathMatcher("glob:" + pattern);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "--files " + Names.quote(pattern) + ": " + e.getDescription() + ".", e);
    }
    List<Path> chosen = all.stream().filter(file -> matcher.matches(file.getFileName())).toList();
    if (chosen.isEmpty()) {
      throw error(
          ("no file's name matches " + Names.quote(pattern) + ". The files are ")
              + (Names.some(all.stream().map(this::name).toList()) + "."));
    } else if (chosen.size() < all.size()) {
      reading.note(
          (folder + ": left out " + Names.amount((long) all.size() - chosen.size(), "file"))
              + " that --files does not match.");
    }
    return chosen;
  }

  @Override
  public Labels read(Consumer<List<String>> action) {
    List<String> notes = new ArrayList<>();
    for (Path file : files) {
      // A reading of its own, so that each file's buffers are freed before the next.
      String text =
          Reading.run(
              reading.settings(),
              own -> {
                String whole = PlainText.read(own.open("document", file));
                notes.addAll(own.notes());
                return whole;
              });
      action.accept(List.of(text));
    }
    notes.stream().limit(MOST_NOTES).forEach(reading::note);
    if (notes.size() > MOST_NOTES) {
      reading.note(
          folder
              + ": and "
              + Names.amount((long) notes.size() - MOST_NOTES, "more such note")
              + ".");
    }
    List<String> names = files.stream().map(file -> Cells.clean(name(file))).toList();
    List<String> bare = names.stream().map(name -> ENDING.matcher(name).replaceFirst("")).toList();
    if (!Names.repeated(names).isEmpty()) {
      throw error(
          "two files would have the id " + Names.some(Names.repeated(names)) + ". Rename one.");
    }
    List<String> parents =
        names.stream().map(name -> name.substring(0, Math.max(0, name.lastIndexOf('/')))).toList();
    return new Labels(
        Names.repeated(bare).isEmpty() ? bare : names,
        parents.stream().allMatch(String::isEmpty) ? Map.of() : Map.of("folder", parents));
  }

  @Override
  public Source source() {
    return reading.open("documents", files.get(0));
  }

  @Override
  public List<Path> files() {
    return files;
  }

  private String name(Path file) {
    return folder.relativize(file).toString().replace(folder.getFileSystem().getSeparator(), "/");
  }

  private String kind(Path file) {
    Matcher ending = ENDING.matcher(name(file));
    return ending.find() ? ending.group(1).toLowerCase(Locale.ROOT) : "";
  }

  private InputException error(String problem) {
    return new InputException(folder + ": " + problem);
  }
}
