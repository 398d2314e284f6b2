package dev.covlda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CheckpointsTest {
  private final RunStore store = new MemoryRunStore();

  @Test
  void aReaderTakesTheSectionsThatItWantsAndPassesOverTheRest() {
    double[] large = new Random(1).doubles(50_000).toArray();
    Checkpoints.save(
        store,
        "slot",
        7,
        List.of(
            Section.ofArrays("first", large),
            Section.ofArrays("absent", large).when(() -> false),
            Section.ofArrays("partly", large),
            Section.ofArrays("last", new double[] {3})));
    double[] last = {0};
    double[] absent = {9};
    double[] beginning = new double[2];
    Checkpoints.Head head =
        Checkpoints.load(
                store,
                "slot",
                List.of(
                    Section.ofArrays("last", last),
                    Section.ofArrays("absent", absent),
                    Section.ofArrays("partly", beginning)))
            .orElseThrow();
    assertThat(head.iterations()).isEqualTo(7);
    assertThat(head.versions().keySet()).containsExactly("first", "partly", "last");
    assertThat(last).containsExactly(3);
    assertThat(absent).containsExactly(9);
    assertThat(beginning).containsExactly(large[0], large[1]);
  }

  @Test
  void aSectionOfALaterVersionIsRefused() {
    Checkpoints.save(
        store,
        "slot",
        0,
        List.of(new Section("move", 2, out -> {}, (in, version) -> {}, () -> true)));
    assertThatThrownBy(() -> Checkpoints.load(store, "slot", List.of(Section.ofArrays("move"))))
        .hasMessageContaining("move of version 2");
  }

  @Test
  void theHeapHoldsACheckpointTooLargeForOneArray() {
    assumeTrue(Runtime.getRuntime().maxMemory() > 4L << 30, "needs a heap of 4 GB");
    byte[] piece = new byte[1 << 20];
    int pieces = 2100;
    long[] last = new long[1];
    store.save(
        "slot",
        out -> {
          for (int index = 0; index < pieces; index++) {
            out.write(piece);
          }
          out.writeLong(42);
        });
    store.load(
        "slot",
        in -> {
          for (int index = 0; index < pieces; index++) {
            in.readFully(piece);
          }
          last[0] = in.readLong();
        });
    assertThat(last).containsExactly(42);
  }
}
