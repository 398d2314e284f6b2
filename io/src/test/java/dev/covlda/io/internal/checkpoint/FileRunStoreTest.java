package dev.covlda.io.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileRunStoreTest {
  private static final String SLOT = "chain-0";
  private static final int STORED_RECORD = Long.BYTES + Integer.BYTES;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private FileRunStore writer() {
    return FileRunStore.writing(folder, warnings::add);
  }

  /** Appends each number from the series' size up to {@code end}. */
  private static void appendTo(RunStore store, int end) {
    RunStore.Series series = store.series(SLOT, "draws", Long.BYTES);
    for (long value = series.size(); value < end; value++) {
      series.append(ByteBuffer.allocate(Long.BYTES).putLong(0, value));
    }
  }

  private static void saveAt(RunStore store, int end) {
    appendTo(store, end);
    store.save(SLOT, out -> out.writeInt(end));
  }

  /** Returns the checkpoint's number, or 0, having checked that the series agrees with it. */
  private static int load(RunStore store) {
    int[] saved = {0};
    boolean found = store.load(SLOT, in -> saved[0] = in.readInt());
    assertThat(found).isEqualTo(saved[0] > 0);
    RunStore.Series series = store.series(SLOT, "draws", Long.BYTES);
    assertThat(series.size()).isEqualTo(saved[0]);
    for (int index = 0; index < saved[0]; index++) {
      ByteBuffer record = ByteBuffer.allocate(Long.BYTES);
      series.read(index, record);
      assertThat(record.getLong(0)).isEqualTo(index);
    }
    return saved[0];
  }

  private int loadAfresh() {
    try (FileRunStore store = writer()) {
      return load(store);
    }
  }

  private void saveAtTwoAndFive() {
    try (FileRunStore store = writer()) {
      load(store);
      saveAt(store, 2);
      saveAt(store, 5);
      appendTo(store, 7);
    }
  }

  private void forgetCheckpoints() throws IOException {
    Files.deleteIfExists(file(".checkpoint"));
    Files.deleteIfExists(file(".previous"));
  }

  private Path file(String suffix) {
    return folder.resolve(SLOT + suffix);
  }

  private static void flip(Path file, int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[offset] ^= 1;
    Files.write(file, bytes);
  }

  @Test
  void windsBackToTheLastCheckpointAndGoesOn() {
    saveAtTwoAndFive();
    try (FileRunStore store = writer()) {
      assertThat(load(store)).isEqualTo(5);
      saveAt(store, 6);
    }
    assertThat(loadAfresh()).isEqualTo(6);
    assertThat(warnings).isEmpty();
  }

  @Test
  void anyChangedByteOfACheckpointLeadsToTheOneBefore() throws IOException {
    saveAtTwoAndFive();
    for (int offset = (int) Files.size(file(".checkpoint")) - 1; offset >= 0; offset--) {
      forgetCheckpoints();
      saveAtTwoAndFive();
      flip(file(".checkpoint"), offset);
      warnings.clear();
      assertThat(loadAfresh()).as("offset %d", offset).isEqualTo(2);
      assertThat(warnings).singleElement().asString().contains("chain-0.checkpoint", "before");
    }
  }

  @Test
  void anyChangedByteOfASpoolLeadsToTheLastCheckpointBeforeIt() throws IOException {
    for (int offset = 0; offset < 7 * STORED_RECORD; offset++) {
      forgetCheckpoints();
      saveAtTwoAndFive();
      flip(file(".draws.spool"), offset);
      int record = offset / STORED_RECORD;
      assertThat(loadAfresh()).isEqualTo(record >= 5 ? 5 : record >= 2 ? 2 : 0);
    }
  }

  @Test
  void noticesShortAndMissingFiles() throws IOException {
    saveAtTwoAndFive();
    Path spool = file(".draws.spool");
    Files.write(spool, Arrays.copyOf(Files.readAllBytes(spool), 4 * STORED_RECORD));
    assertThat(loadAfresh()).isEqualTo(2);
    Files.delete(spool);
    assertThat(loadAfresh()).isZero();
    Files.write(file(".checkpoint"), new byte[0]);
    assertThat(loadAfresh()).isZero();
    assertThat(warnings).hasSize(3);
  }

  @Test
  void aFailedSaveKeepsTheLastCheckpoint() {
    try (FileRunStore store = writer()) {
      saveAt(store, 3);
      appendTo(store, 4);
      RunStore.StateWriter failing =
          out -> {
            throw new IOException("No space left on device");
          };
      assertThatThrownBy(() -> store.save(SLOT, failing))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContainingAll("cannot write", "chain-0.checkpoint", "No space left");
    }
    assertThat(folder.toFile().list()).containsOnly("chain-0.checkpoint", "chain-0.draws.spool");
    assertThat(loadAfresh()).isEqualTo(3);
  }

  @Test
  void aReaderKeepsOneViewAndDisturbsNothing() {
    try (FileRunStore store = writer();
        FileRunStore reader = FileRunStore.reading(slot -> folder, warnings::add)) {
      saveAt(store, 2);
      appendTo(store, 4);
      assertThat(load(reader)).isEqualTo(2);
      saveAt(store, 5);
      saveAt(store, 6);
      assertThat(load(reader)).isEqualTo(2);
    }
    assertThat(loadAfresh()).isEqualTo(6);
  }

  @Test
  void aLaterFormatIsRefusedAndKept() throws IOException {
    saveAtTwoAndFive();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file(".checkpoint")));
    bytes.putInt(Long.BYTES, Checkpoint.VERSION + 1);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, bytes.capacity() - Integer.BYTES);
    bytes.putInt(bytes.capacity() - Integer.BYTES, (int) checksum.getValue());
    Files.write(file(".checkpoint"), bytes.array());
    assertThatThrownBy(this::loadAfresh)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("newer covlda");
    assertThat(file(".checkpoint")).hasBinaryContent(bytes.array());
  }
}
