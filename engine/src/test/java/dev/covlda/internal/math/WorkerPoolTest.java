package dev.covlda.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
  @Test
  void runsEveryIndexOnceAndPublishesItsWrites() {
    try (WorkerPool pool = new WorkerPool(3)) {
      for (int count = 0; count < 300; count++) {
        int[] runs = new int[count];
        pool.run(count, (index, worker) -> runs[index]++);
        assertThat(Arrays.stream(runs).allMatch(times -> times == 1)).isTrue();
      }
    }
  }

  @Test
  void aFailedTaskFailsTheStep() {
    try (WorkerPool pool = new WorkerPool(3)) {
      assertThatThrownBy(() -> pool.run(50, (index, worker) -> Objects.checkIndex(index, 49)))
          .isInstanceOf(IndexOutOfBoundsException.class);
    }
  }
}
