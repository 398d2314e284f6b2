package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;

/** Reads files given as text, in which a slash between spaces ends a line and an arrow is a tab. */
abstract class InputFiles {
  static final String GUT =
      "[gutA, gutB, skinA, skinB] [Qrx1, Vlm2, Zed3] [[12, 0, 5], [0, 9, 1], [7, 31, 20], [3, 2, 8]]";
  static final String GUT_CSV =
      "sample,Qrx1,Vlm2,Zed3\ngutA,12,0,5\ngutB,0,9,1\nskinA,7,31,20\nskinB,3,2,8\n";
  static final String ORGANS = "sample,organ\ngutA,gut\ngutB,gut\nskinA,skin\nskinB,skin\n";

  @TempDir Path folder;
  final InputSettings settings = new InputSettings();

  Path file(String name, String text) {
    return file(
        name, text.replace(" / ", "\n").replace('→', '\t').getBytes(StandardCharsets.UTF_8));
  }

  Path file(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Dataset read(String counts) {
    return read(file("counts.csv", counts));
  }

  Dataset read(Path counts) {
    return new DatasetReader(settings).read(counts);
  }

  String refusal(String counts) {
    return refusal(file("counts.csv", counts));
  }

  String refusal(Path counts) {
    InputException refusal = catchThrowableOfType(InputException.class, () -> read(counts));
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.getMessage();
  }

  /** Damages one file again and again. Each reading must succeed or be refused clearly. */
  void assertSurvivesDamage(Path counts, Path target) throws IOException {
    Random random = new Random(6);
    byte[] original = Files.readAllBytes(target);
    int refused = 0;
    for (int trial = 0; trial < Mutations.TRIALS; trial++) {
      Files.write(target, Mutations.damaged(original, random));
      try {
        assertThat(read(counts).counts().tokens()).isPositive();
      } catch (InputException refusal) {
        assertThat(refusal.getMessage())
            .containsAnyOf(folder.toString(), "ormula")
            .doesNotContain("Exception");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  static String summary(Dataset data) {
    return data.counts().unitNames()
        + " "
        + data.counts().categoryNames()
        + " "
        + Arrays.deepToString(CountFiles.dense(data.counts()));
  }

  static String notes(Dataset data) {
    return String.join("\n", data.notes());
  }
}
