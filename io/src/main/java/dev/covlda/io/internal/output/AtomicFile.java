package dev.covlda.io.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file so that, whenever the process dies, it is either whole or as it was. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Writes into a target. */
  public interface Content<T> {
    void writeTo(T target) throws IOException;
  }

  /** Writes UTF-8 text. */
  public static void writeText(Path file, Content<Writer> content) {
    write(
        file,
        temporary -> {
          try (Writer out =
              new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(temporary), UTF_8))) {
            content.writeTo(out);
          }
        });
  }

  /**
   * Has {@code content} create a temporary file, then syncs it and renames it to {@code file}.
   *
   * @throws UncheckedIOException with a message for the user
   */
  public static void write(Path file, Content<Path> content) {
    Path temporary = temporary(file);
    try {
      Files.deleteIfExists(temporary);
      content.writeTo(temporary);
      try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
        channel.force(false);
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
      syncFolder(file.toAbsolutePath().resolveSibling("."));
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    } catch (UncheckedIOException e) {
      throw FileErrors.worded("write", file, e);
    } finally {
      temporary.toFile().delete();
    }
  }

  /** The name is fixed, so that the next attempt clears what a killed one left. */
  static Path temporary(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".tmp");
  }

  /** Makes a rename survive a power cut, on the file systems that let a folder be synced. */
  private static void syncFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // The file itself is synced and in place.
    }
  }
}
