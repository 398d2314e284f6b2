package dev.covlda.io.internal.input.source;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** One act of reading: its settings, the files that it opened, and its notes for the user. */
public final class Reading {
  private final InputSettings settings;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, Source> sources = new LinkedHashMap<>();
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

  /** Opens the file that plays a role, such as "counts". */
  public Source open(String role, Path path) {
    Source source = new Source(path, this);
    sources.put(role, source);
    return source;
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

  /** Returns the SHA-256 of each file opened, by its role. */
  public Map<String, String> checksums() {
    Map<String, String> checksums = new LinkedHashMap<>();
    sources.forEach((role, source) -> checksums.put(role, source.checksum()));
    return checksums;
  }
}
