package dev.covlda.io.internal.input.source;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One act of reading: its settings, the files that it opened, and its notes for the user. */
public final class Reading {
  private final InputSettings settings;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, List<Source>> sources = new LinkedHashMap<>();
  private final Set<String> heeded = new HashSet<>();
  private final Folders folders = new Folders(this);
  private final List<Runnable> closers = new ArrayList<>();

  private Reading(InputSettings settings) {
    this.settings = settings;
  }

  /** Does the work, then closes all that it opened. */
  public static <T> T run(InputSettings settings, Function<Reading, T> work) {
    Reading reading = new Reading(settings);
    try {
      return work.apply(reading);
    } catch (OutOfMemoryError e) {
      long gigabytes = (Runtime.getRuntime().maxMemory() >> 29) + 1;
      throw new InputException(
          "The input does not fit in the memory that Java may use. Set JAVA_OPTS=-Xmx"
              + gigabytes
              + "g or more.",
          e);
    } finally {
      for (int i = reading.closers.size() - 1; i >= 0; i--) {
        reading.closers.get(i).run();
      }
    }
  }

  public InputSettings settings() {
    return settings;
  }

  /** Opens the file that plays a role, such as "covariates". A zip of one file stands for it. */
  public Source open(String role, Path path) {
    Source source = joined(role, openFileOrFolder(role, path));
    if (source.kind() == Source.Kind.FOLDER) {
      throw whichFile(source);
    }
    return source;
  }

  /** Opens a file as {@link #open} does, or a folder or a zip of several files. */
  public Source openFileOrFolder(String role, Path path) {
    Source named = folders.open(path);
    Source source = folders.unwrapped(named, role);
    if (source.kind() != Source.Kind.FOLDER) {
      sources.computeIfAbsent(role, first -> new ArrayList<>()).add(named);
    }
    return source;
  }

  /** Returns a folder of Parquet parts as one table, and any other source as it is. */
  public Source joined(String role, Source source) {
    List<Source> parts =
        source.kind() == Source.Kind.FOLDER ? ParquetFolder.parts(source, folders) : List.of();
    if (parts.isEmpty()) {
      return source;
    }
    sources.computeIfAbsent(role, first -> new ArrayList<>()).addAll(parts);
    return new Source(this, source.path(), parts);
  }

  /** Returns the names of the files in and below a folder or a zip, but for hidden ones. */
  public List<String> filesIn(Source folder) {
    return folders.filesIn(folder.path());
  }

  /** Returns whether there is such a file, which may be in a zip. */
  public boolean exists(Path path) {
    return folders.exists(path);
  }

  /** Returns the refusal of a folder or a zip, where one of its files must be named. */
  public InputException whichFile(Source folder) {
    if (Files.isDirectory(folder.path())) {
      return new InputException(folder + " is a folder. Name a file in it.");
    }
    List<String> files = filesIn(folder);
    return folder.error(
        files.isEmpty()
            ? "there are no files in it."
            : "it holds "
                + Names.files(files)
                + ". Name one of them after the zip, as in "
                + folder.path().resolve("FILE")
                + ".");
  }

  /** Records that a flag which suits only some files has been applied. */
  public void heed(String flag) {
    heeded.add(flag);
  }

  public boolean heeded(String flag) {
    return heeded.contains(flag);
  }

  /** Has something run when the reading ends. */
  public void atEnd(Runnable closer) {
    closers.add(closer);
  }

  /** Records what was assumed, left out or looked odd. A repeated note is kept once. */
  public void note(String note) {
    notes.add(note);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns the SHA-256 of each role's file, or of the checksums of its several files. */
  public Map<String, String> checksums() {
    Map<String, String> checksums = new LinkedHashMap<>();
    sources.forEach((role, files) -> checksums.put(role, checksum(files)));
    return checksums;
  }

  private static String checksum(List<Source> files) {
    String all = files.stream().map(Source::checksum).collect(Collectors.joining());
    return files.size() == 1
        ? all
        : HexFormat.of().formatHex(Source.sha256().digest(all.getBytes(StandardCharsets.US_ASCII)));
  }
}
