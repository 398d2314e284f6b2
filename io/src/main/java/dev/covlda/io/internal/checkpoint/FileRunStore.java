package dev.covlda.io.internal.checkpoint;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.internal.output.FileErrors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** A run's checkpoints and draws, in files. */
public final class FileRunStore implements RunStore, AutoCloseable {
  private final Function<String, Path> folderOfSlot;
  private final boolean writable;
  private final Consumer<String> warnings;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  private FileRunStore(
      Function<String, Path> folderOfSlot, boolean writable, Consumer<String> warnings) {
    this.folderOfSlot = folderOfSlot;
    this.writable = writable;
    this.warnings = warnings;
  }

  /**
   * Opens a folder that the caller has locked.
   *
   * @param warnings told of each damaged file that is passed over
   */
  public static FileRunStore writing(Path folder, Consumer<String> warnings) {
    return new FileRunStore(slot -> folder, true, warnings);
  }

  /** Opens slots that may lie in different folders, and that other processes may be writing. */
  public static FileRunStore reading(
      Function<String, Path> folderOfSlot, Consumer<String> warnings) {
    return new FileRunStore(folderOfSlot, false, warnings);
  }

  @Override
  public void save(String slot, StateWriter state) {
    slot(slot).save(state);
  }

  @Override
  public boolean load(String slot, StateReader state) {
    return slot(slot).load(state);
  }

  @Override
  public Series series(String slot, String name, int recordBytes) {
    return slot(slot).series(name, recordBytes);
  }

  private Slot slot(String name) {
    return slots.computeIfAbsent(
        name, key -> new Slot(folderOfSlot.apply(key), key, writable, warnings));
  }

  @Override
  public void close() {
    slots.forEach(
        (name, slot) -> {
          try {
            slot.close();
          } catch (IOException e) {
            throw FileErrors.cannot("close the files in", folderOfSlot.apply(name), e);
          }
        });
  }
}
