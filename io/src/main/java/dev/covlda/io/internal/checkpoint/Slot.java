package dev.covlda.io.internal.checkpoint;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.FileErrors;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files of one slot: its two latest checkpoints, and a spool for each series. */
final class Slot implements Closeable {
  private static final RunStore.Series EMPTY =
      new RunStore.Series() {
        @Override
        public long size() {
          return 0;
        }

        @Override
        public void append(ByteBuffer record) {
          throw new IllegalStateException("the store is read-only");
        }

        @Override
        public void read(long index, ByteBuffer record) {
          throw new IndexOutOfBoundsException(index);
        }
      };

  private final Path latest;
  private final Path previous;
  private final String name;
  private final boolean writable;
  private final Consumer<String> warnings;
  private final Map<String, Spool> spools = new TreeMap<>();
  private @Nullable Checkpoint loaded;

  Slot(Path folder, String name, boolean writable, Consumer<String> warnings) {
    latest = folder.resolve(name + ".checkpoint");
    previous = folder.resolve(name + ".previous");
    this.name = name;
    this.writable = writable;
    this.warnings = warnings;
  }

  synchronized void save(RunStore.StateWriter state) {
    if (!writable) {
      throw new IllegalStateException("the store is read-only");
    }
    spools.values().forEach(Spool::sync);
    AtomicFile.write(
        latest,
        temporary -> {
          Checkpoint.write(temporary, marks(), state);
          if (Files.exists(latest)) {
            Files.move(latest, previous, StandardCopyOption.ATOMIC_MOVE);
          }
        });
  }

  synchronized boolean load(RunStore.StateReader state) {
    try {
      // A reader keeps to the checkpoint that it first saw, while the run goes on.
      Checkpoint checkpoint = writable || loaded == null ? restore() : loaded;
      if (checkpoint != null) {
        checkpoint.read(state);
      }
      return checkpoint != null;
    } catch (IOException e) {
      throw FileErrors.cannot("read", latest, e);
    }
  }

  private @Nullable Checkpoint restore() throws IOException {
    String damage = null;
    for (Path file : List.of(latest, previous)) {
      try {
        open(file);
        break;
      } catch (NoSuchFileException absent) {
        close();
      } catch (DamageException e) {
        close();
        damage = e.getMessage();
        // Left in place, it would push a good checkpoint out at the next save.
        if (writable) {
          Files.delete(file);
        }
      }
    }
    if (damage != null) {
      String none = writable ? "This part of the run starts again." : "Its chain is left out.";
      warnings.accept(damage + ". " + (loaded == null ? none : "Using the checkpoint before."));
    }
    return loaded;
  }

  private void open(Path file) throws IOException {
    if (loaded != null) {
      loaded.close();
    }
    Checkpoint checkpoint = Checkpoint.open(file);
    loaded = checkpoint;
    // Spools that this process has just written or checked need no second pass.
    if (!checkpoint.marks().equals(marks())) {
      closeSpools();
      for (Map.Entry<String, Spool.Mark> mark : checkpoint.marks().entrySet()) {
        spools.put(mark.getKey(), Spool.open(spoolPath(mark.getKey()), mark.getValue(), writable));
      }
    }
    if (writable) {
      for (Spool spool : spools.values()) {
        spool.windBack();
      }
    }
  }

  synchronized RunStore.Series series(String series, int recordBytes) {
    Spool spool = spools.get(series);
    if (spool == null) {
      if (!writable) {
        return EMPTY;
      }
      try {
        spool = Spool.create(spoolPath(series), recordBytes);
      } catch (IOException e) {
        throw FileErrors.cannot("write", spoolPath(series), e);
      }
      spools.put(series, spool);
    }
    if (spool.mark().recordBytes() != recordBytes) {
      throw new IllegalStateException(spoolPath(series) + " has records of another size");
    }
    return spool;
  }

  private Path spoolPath(String series) {
    return latest.resolveSibling(name + "." + series + ".spool");
  }

  private Map<String, Spool.Mark> marks() {
    Map<String, Spool.Mark> marks = new TreeMap<>();
    spools.forEach((series, spool) -> marks.put(series, spool.mark()));
    return marks;
  }

  private void closeSpools() throws IOException {
    for (Spool spool : spools.values()) {
      spool.close();
    }
    spools.clear();
  }

  @Override
  public synchronized void close() throws IOException {
    closeSpools();
    if (loaded != null) {
      loaded.close();
      loaded = null;
    }
  }
}
