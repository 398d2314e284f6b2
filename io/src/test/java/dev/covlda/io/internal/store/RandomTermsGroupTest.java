package dev.covlda.io.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.input.CovariateTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RandomTermsGroupTest {
  private static final Counts COUNTS =
      Counts.wrapSparse(2, new int[] {0, 1, 2, 3}, new int[] {0, 1, 0}, new int[] {4, 5, 6});
  private static final Design PLAIN = Design.interceptOnly(3);
  private static final List<String> SITES = List.of("é/b", "=a", "é/b");

  @Test
  void termsComeBackAsTheyWere(@TempDir Path folder) {
    Design design =
        PLAIN
            .with(RandomTerm.field("gp(t)", new double[] {0.1, 0.1, 7}))
            .with(RandomTerm.intercepts("(1 | site)", SITES))
            .with(RandomTerm.slopes("(0 + x | site)", SITES, new double[] {0.3, -1, 0}))
            .with(
                RandomTerm.field(
                    "gp(a, b, c)",
                    new double[] {1, 2, 3},
                    new double[] {4, 5, 6},
                    new double[] {7, 8, 1e-300}));
    Path path = folder.resolve("data.h5");
    CovariateTable none = new CovariateTable(COUNTS.unitNames(), List.of());
    Hdf5Writer.write(path, Map.of(), file -> DataGroups.write(file, COUNTS, design, none));
    try (Hdf5Reader file = new Hdf5Reader(path)) {
      assertThat(DataGroups.readDesign(file)).usingRecursiveComparison().isEqualTo(design);
    }
  }

  @Test
  void aChangedGroupSlopeOrPositionChangesTheFingerprint() {
    Stream<Design> designs =
        Stream.of(
            PLAIN,
            PLAIN.with(RandomTerm.intercepts("t", SITES)),
            PLAIN.with(RandomTerm.intercepts("t", List.of("é/b", "=a", "=a"))),
            PLAIN.with(RandomTerm.slopes("t", SITES, new double[] {1, 1, 2})),
            PLAIN.with(RandomTerm.field("t", new double[] {1, 2, 3})),
            PLAIN.with(RandomTerm.field("t", new double[] {1, 2, 4})));
    assertThat(designs.map(design -> Fingerprints.of(COUNTS, design).get("covariates")))
        .doesNotHaveDuplicates();
  }
}
