package dev.covlda.io.internal.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.internal.store.RunStore;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.checkpoint.FileRunStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** No file is locked here, as between two nodes whose locks are local. */
@Timeout(60)
class FolderLeaseTest {
  private static final Duration SHORT = Duration.ofMillis(150);
  private static final Duration LONG = Duration.ofSeconds(6);

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private FolderLease take(String machine, Duration term) {
    return FolderLease.take(folder, machine, term, warnings::add);
  }

  @Test
  void aLiveOwnerOnAnotherMachineKeepsTheFolderUntilItCloses() {
    try (FolderLease first = take("one", LONG)) {
      assertThatThrownBy(() -> take("two", LONG))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another covlda process");
      first.require();
      assertThat(folder.toFile().list()).singleElement().asString().contains("one");
    }
    take("two", Duration.ofDays(1)).close();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aKilledJobsLeaseRunsOut() throws IOException {
    Files.writeString(folder.resolve(".lease-one-killed"), "17");
    take("two", SHORT).close();
    assertThat(warnings).singleElement().asString().contains("did not release");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void onTheSameMachineTheLockShowsAtOnceThatTheJobHasEnded() throws IOException {
    Files.writeString(folder.resolve(".lease-one-killed"), "17");
    take("one", Duration.ofDays(1)).close();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aPausedOwnerWritesNothingAfterATakeover(@TempDir Path checkpoints) throws Exception {
    try (FolderLease paused = take("one", SHORT);
        FileRunStore files = FileRunStore.writing(checkpoints, warnings::add)) {
      RunStore store = new LeasedStore(files, paused);
      store.load("chain-0", in -> {});
      RunStore.Series series = store.series("chain-0", "draws", 1);
      // Its renewals wait for this monitor.
      synchronized (paused) {
        take("two", SHORT).close();
      }
      assertThatThrownBy(() -> series.append(ByteBuffer.allocate(1)))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContaining("taken the folder over");
      assertThatThrownBy(() -> store.save("chain-0", out -> {}))
          .hasMessageContaining("taken the folder over");
      assertThat(series.size()).isZero();
      assertThat(checkpoints).isDirectoryNotContaining("glob:**.checkpoint");
    }
  }

  @Test
  void aPauseAloneCostsNothing() throws InterruptedException {
    try (FolderLease paused = take("one", SHORT)) {
      synchronized (paused) {
        Thread.sleep(SHORT.toMillis());
        paused.require();
      }
      assertThat(folder.toFile().list()).hasSize(1);
    }
  }
}
