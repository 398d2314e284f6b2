package dev.covlda.io.internal.input;

import static dev.covlda.io.internal.input.Mutations.TRIALS;
import static dev.covlda.io.internal.input.Mutations.damaged;
import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.CountFiles.Layout;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyFormatRoundTrips(Layout layout) throws IOException {
    Random random = new Random(3);
    for (int trial = 0; trial < 20; trial++) {
      CountFiles files = CountFiles.random(random, folder);
      InputSettings settings = new InputSettings();
      Path path = files.write(layout, settings);
      if (trial % 2 == 1 && Files.isRegularFile(path)) {
        byte[] plain = Files.readAllBytes(path);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(path))) {
          out.write(plain);
        }
      }
      if (layout == Layout.NO_IDS) {
        settings.idColumn = InputSettings.NO_COLUMN;
      }
      Dataset read = new DatasetReader(settings).read(path);
      assertThat(read.counts().unitNames()).isEqualTo(files.units());
      assertThat(read.counts().categoryNames()).isEqualTo(files.categories());
      assertThat(CountFiles.dense(read.counts())).isDeepEqualTo(files.table());
      assertThat(read.design().value(3, 1)).isEqualTo(9);
    }
  }

  @Test
  void everyFormatGivesTheSameSeededFit() throws IOException {
    CountFiles files = CountFiles.random(new Random(4), folder);
    CovariateLda model =
        CovariateLda.builder().clusters(2).chains(1).warmup(20).draws(20).seed(1).build();
    double[][] first = null;
    for (Layout layout : Layout.values()) {
      InputSettings settings = new InputSettings();
      Path path = files.write(layout, settings);
      Dataset read = new DatasetReader(settings).read(path);
      double[][] draws = model.fit(read.counts(), read.design()).coefficient(0, "x").draws();
      first = first == null ? draws : first;
      assertThat(draws).as(layout.name()).isDeepEqualTo(first);
    }
  }

  @ParameterizedTest
  @EnumSource
  void mutatedFilesAreReadOrRefusedClearly(Layout layout) throws IOException {
    Random random = new Random(5);
    InputSettings settings = new InputSettings();
    Path counts = CountFiles.random(random, folder).write(layout, settings);
    List<Path> files;
    try (Stream<Path> walk = Files.walk(counts)) {
      files = walk.filter(Files::isRegularFile).sorted().toList();
    }
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      Path target = trial % 5 == 0 ? settings.covariates : files.get(random.nextInt(files.size()));
      byte[] original = Files.readAllBytes(target);
      Files.write(
          target, damaged(random.nextBoolean() ? original : damaged(original, random), random));
      try {
        assertThat(new DatasetReader(settings).read(counts).counts().tokens()).isPositive();
      } catch (InputException refusal) {
        assertThat(refusal.getMessage())
            .containsAnyOf(folder.toString(), "ormula")
            .doesNotContain("Exception");
        refused += files.contains(target) ? 1 : 0;
      }
      Files.write(target, original);
    }
    assertThat(refused).isPositive();
  }
}
