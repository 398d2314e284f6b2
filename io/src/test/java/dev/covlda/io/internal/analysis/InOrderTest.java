package dev.covlda.io.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InOrderTest {
  private final List<Integer> received = new ArrayList<>();

  @Test
  void handsOverEveryResultInOrder() {
    InOrder.run(3, 500, task -> 2 * task, (result, task) -> received.add(result - task));

    assertThat(received).isEqualTo(IntStream.range(0, 500).boxed().toList());
  }

  @Test
  void stopsAtAFailedTask() {
    assertThatThrownBy(
            () ->
                InOrder.run(3, 500, task -> 6 / (task - 2), (result, task) -> received.add(result)))
        .hasCauseInstanceOf(ArithmeticException.class);
    assertThat(received).containsExactly(-3, -6);
  }
}
