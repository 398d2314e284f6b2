package dev.covlda.io.internal.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.io.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Hdf5Test {
  @TempDir Path folder;

  private Path write(List<String> labels, int values) {
    Path path = folder.resolve("test.h5");
    Hdf5Writer.write(
        path,
        Map.of("version", 7),
        file -> {
          Hdf5Writer.Group group = file.group("group");
          Variable label = group.dimension("label", labels);
          ArrayWriter whole = group.array("whole", NumberType.INT32, label);
          ArrayWriter real = group.array("real", NumberType.FLOAT64, label);
          for (int index = 0; index < values; index++) {
            whole.put(index);
            real.put(index / 3.0);
          }
        });
    return path;
  }

  @Test
  void keepsAnyNumberOfLabelsOfAnyKind() {
    List<String> labels = new ArrayList<>(List.of("", "a/b", "árvore 🌳", "x".repeat(70_000)));
    IntStream.range(0, 70_000).forEach(index -> labels.add("label " + index));
    try (Hdf5Reader file = new Hdf5Reader(write(labels, labels.size()))) {
      assertThat(file.attribute("version")).isEqualTo(7);
      assertThat(file.texts("group/label")).isEqualTo(labels);
      assertThat(file.array("group/whole").ints())
          .isEqualTo(IntStream.range(0, labels.size()).toArray());
      ArrayReader real = file.array("group/real");
      assertThat(real.doubles(69_999, 2)).containsExactly(69_999 / 3.0, 70_000 / 3.0);
      assertThat(real.doubles(1, 1)).containsExactly(1 / 3.0);
    }
  }

  @Test
  void tooFewOrTooManyValuesLeaveNoFile() {
    assertThatThrownBy(() -> write(List.of("a", "b"), 1)).hasMessageContaining("lacks");
    assertThatThrownBy(() -> write(List.of("a", "b"), 3)).isInstanceOf(RuntimeException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void noticesDamage() throws IOException {
    Path path = write(List.of("first", "second"), 2);
    byte[] bytes = Files.readAllBytes(path);
    bytes[bytes.length - 1] ^= 1;
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("second")] = 'S';
    Files.write(path, bytes);
    try (Hdf5Reader file = new Hdf5Reader(path)) {
      assertThat(file.array("group/whole").ints()).containsExactly(0, 1);
      assertThatThrownBy(() -> file.array("group/real").doubles(0, 1))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("checksum");
      assertThatThrownBy(() -> file.texts("group/label")).hasMessageContaining("checksum");
    }
    Files.write(path, Arrays.copyOf(bytes, bytes.length - 1));
    assertThatThrownBy(() -> new Hdf5Reader(path)).hasMessageContaining("cut short");
  }
}
