package dev.covlda.io.internal.output;

import dev.covlda.io.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A folder that this process alone may write, until closed.
 *
 * <p>Claim it once the input has been read, so that bad input leaves nothing behind.
 */
public final class OutputFolder implements AutoCloseable {
  /** Closing any channel to a file drops all of a process's locks on it, so never open two. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Path lockFile;
  private final FileChannel lock;

  private OutputFolder(Path path, Path lockFile, FileChannel lock) {
    this.path = path;
    this.lockFile = lockFile;
    this.lock = lock;
  }

  /**
   * Creates and locks a folder for the named results. It removes nothing.
   *
   * @param inputs the files being read, none of which may be replaced
   * @throws InputException if a result exists and {@code overwrite} is false, a result is one of
   *     the inputs, or as {@link #lock}
   */
  public static OutputFolder claim(
      Path path, boolean overwrite, Collection<String> results, Collection<Path> inputs) {
    protect(path, results, inputs);
    OutputFolder folder = lock(path);
    List<String> existing = folder.existing(results);
    if (!overwrite && !existing.isEmpty()) {
      folder.close();
      throw new InputException(
          path.resolve(existing.get(0))
              + " exists. Choose another --out, or add --overwrite to replace it.");
    }
    return folder;
  }

  /**
   * Creates and locks a folder. The system drops the lock when the process dies.
   *
   * @throws InputException if the folder cannot be written, or another process holds it
   */
  public static OutputFolder lock(Path path) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new InputException(path + " is a file. Give --out a folder.");
    }
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      Path lockFile = path.toRealPath().resolve(".lock");
      synchronized (HELD) {
        if (HELD.contains(lockFile)) {
          throw busy(path);
        }
        FileChannel channel =
            FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        acquire(channel, path);
        HELD.add(lockFile);
        return new OutputFolder(path, lockFile, channel);
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot write in " + path + ": " + FileErrors.reason(e) + ". Choose another --out.", e);
    }
  }

  private static void acquire(FileChannel channel, Path path) throws IOException {
    boolean held = "false".equals(System.getProperty("covlda.lock"));
    try {
      held = held || channel.tryLock() != null;
    } catch (IOException e) {
      throw new InputException(
          "cannot lock "
              + path
              + ": "
              + FileErrors.reason(e)
              + ". If its file system has no locks, add -Dcovlda.lock=false to JAVA_OPTS.",
          e);
    } finally {
      if (!held) {
        channel.close();
      }
    }
    if (!held) {
      throw busy(path);
    }
  }

  private static InputException busy(Path path) {
    return new InputException(
        "another covlda process is writing in " + path + ". Wait for it, or choose another --out.");
  }

  /** Refuses a folder in which a result would take the place of an input. */
  public static void protect(Path path, Collection<String> results, Collection<Path> inputs) {
    for (String name : results) {
      Path result = path.resolve(name);
      for (Path input : inputs) {
        try {
          if (Files.exists(result)
              && Files.exists(input)
              && input.toRealPath().startsWith(result.toRealPath())) {
            throw new InputException(
                "the results would replace the input " + input + ". Choose another --out.");
          }
        } catch (IOException e) {
          throw FileErrors.cannot("read", result, e);
        }
      }
    }
  }

  public Path path() {
    return path;
  }

  public Path resolve(String name) {
    return path.resolve(name);
  }

  /** Returns those of the names that exist here. */
  public List<String> existing(Collection<String> names) {
    return names.stream()
        .filter(name -> Files.exists(resolve(name), LinkOption.NOFOLLOW_LINKS))
        .toList();
  }

  /** Removes the named files in order, with any half-written copies of them. */
  public void remove(Collection<String> names) {
    for (String name : names) {
      try {
        Files.deleteIfExists(resolve(name));
        Files.deleteIfExists(AtomicFile.temporary(resolve(name)));
      } catch (IOException e) {
        throw FileErrors.cannot("remove", resolve(name), e);
      }
    }
  }

  /** Removes the files of a subfolder that match a glob. */
  public void removeMatching(String subfolder, String glob) {
    if (!Files.isDirectory(resolve(subfolder))) {
      return;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(resolve(subfolder), glob)) {
      for (Path file : files) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw FileErrors.cannot("clear", resolve(subfolder), e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw FileErrors.cannot("unlock", path, e);
    } finally {
      HELD.remove(lockFile);
    }
  }
}
