package dev.covlda.io.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.output.FileErrors;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other machines out of a folder whose file system locks one machine only.
 *
 * <p>Each process makes a file of its own, rewrites it steadily, and only then looks for others',
 * so of two that start together at least one sees the other. A file that changes has a live owner.
 * One that stands still for the whole term was left by a killed job, and is removed. Each process
 * measures that term itself, so the machines' clocks need not agree.
 *
 * <p>A process that was only paused may wake to find its file gone. So it must call {@link
 * #require} before each write.
 */
final class FolderLease implements AutoCloseable {
  private static final String PREFIX = ".lease-";
  private static final Duration TERM = Duration.ofSeconds(30);
  private static final int RENEWALS_IN_A_TERM = 30;

  private final Path folder;
  private final Path own;
  private final long termNanos;
  private final ScheduledExecutorService renewer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "covlda-lease");
            thread.setDaemon(true);
            return thread;
          });
  private volatile long renewedAt = System.nanoTime();
  private long renewals;
  private boolean lost;

  private FolderLease(Path folder, Path own, Duration term) {
    this.folder = folder;
    this.own = own;
    termNanos = term.toNanos();
  }

  /**
   * Takes the lease of a folder that the caller has locked.
   *
   * @param warnings told of a long wait
   * @throws InputException if another process holds it
   */
  static FolderLease take(Path folder, Consumer<String> warnings) {
    boolean locked = !"false".equals(System.getProperty("covlda.lock"));
    return take(folder, locked ? thisMachine() : null, TERM, warnings);
  }

  /** As above. The lock must keep out every process that gives the same {@code machine}. */
  static FolderLease take(
      Path folder, @Nullable String machine, Duration term, Consumer<String> warnings) {
    String local = PREFIX + (machine == null ? UUID.randomUUID() : machine) + "-";
    FolderLease lease = new FolderLease(folder, folder.resolve(local + UUID.randomUUID()), term);
    try {
      lease.start();
      for (Path other : lease.others()) {
        if (!other.getFileName().toString().startsWith(local)) {
          lease.outwait(other, warnings);
        }
        Files.deleteIfExists(other);
      }
      return lease;
    } catch (IOException e) {
      lease.close();
      throw FileErrors.cannot("write in", folder, e);
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  /** Names this boot of this machine, on Linux. */
  private static @Nullable String thisMachine() {
    try {
      String name =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readString(Path.of("/proc/sys/kernel/hostname"));
      return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    } catch (IOException unknown) {
      return null;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void start() throws IOException {
    Files.writeString(own, "0", CREATE_NEW);
    long period = termNanos / RENEWALS_IN_A_TERM;
    renewer.scheduleWithFixedDelay(this::tryToRenew, period, period, TimeUnit.NANOSECONDS);
  }

  private List<Path> others() throws IOException {
    List<Path> others = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, PREFIX + "*")) {
      files.forEach(others::add);
    }
    others.remove(own);
    return others;
  }

  /** Returns once the other file is gone, or has stood still for a term. */
  private void outwait(Path other, Consumer<String> warnings) throws IOException {
    try {
      byte[] first = Files.readAllBytes(other);
      for (int look = 1; look <= RENEWALS_IN_A_TERM; look++) {
        TimeUnit.NANOSECONDS.sleep(termNanos / RENEWALS_IN_A_TERM);
        if (!Arrays.equals(first, Files.readAllBytes(other))) {
          throw new InputException(
              ("another covlda process is writing in " + folder + ", perhaps on another machine.")
                  + " Wait for it, or choose another --out.");
        }
        if (look == RENEWALS_IN_A_TERM / 10) {
          warnings.accept(
              ("An earlier run did not release " + folder + ". Waiting up to ")
                  + (Duration.ofNanos(termNanos).toSeconds() + " s to be sure that it has ended."));
        }
      }
    } catch (NoSuchFileException released) {
      // Its owner has finished.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  /** Throws unless the folder is still ours. It costs nothing while renewals are on time. */
  void require() {
    if (lapsed()) {
      try {
        renew();
      } catch (IOException e) {
        throw FileErrors.cannot("write in", folder, e);
      }
    }
  }

  private boolean lapsed() {
    return System.nanoTime() - renewedAt > termNanos / 2;
  }

  private void tryToRenew() {
    try {
      renew();
    } catch (IOException e) {
      // If this lasts, the lease lapses and require() reports it.
    }
  }

  private synchronized void renew() throws IOException {
    long began = System.nanoTime();
    try {
      if (!lost) {
        // In place, so that it works on a full disk and cannot bring back a removed file.
        Files.writeString(own, Long.toString(++renewals), WRITE);
        // After a lapse, a rival may already have made up its mind.
        lost = lapsed() && (!others().isEmpty() || !Files.exists(own));
      }
    } catch (NoSuchFileException removed) {
      lost = true;
    }
    if (lost) {
      renewedAt = began - termNanos;
      throw new IOException("another process has taken the folder over");
    }
    renewedAt = began;
  }

  @Override
  public synchronized void close() {
    renewer.shutdown();
    try {
      Files.deleteIfExists(own);
    } catch (IOException e) {
      throw FileErrors.cannot("remove", own, e);
    }
  }
}
