package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealSamplesTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          bci, counts.csv, covariates.csv, , ~ ., 200, 257, 221422
          grocery, counts.csv, covariates.csv, , ~ ., 2000, 99, 20533
          ldacov-sim, counts.csv, covariates.csv, , ~ ., 1000, 100, 99923
          poliblog5k, counts.ldac, covariates.csv, vocab.txt, ~ rating + s(day), 5000, 2632, 1005745
          formats/biom, study_1457_closed_reference_otu_table.biom, study_1457_mapping_file.txt, , ~ 1, 190, 2505, 864830
          formats/qiime2, moving-pics-table.tsv, moving-pics-sample-metadata.tsv, , ~ Subject, 8, 181, 60367
          formats/qiime2, moving-pics-table.tsv, , , ~ 1, 8, 181, 60367
          formats/ldac, reuters.ldac, covariates.csv, reuters.tokens, ~ 1, 395, 4258, 84010
          formats/tenx, ., , , ~ 1, 80, 240, 23110
          """)
  void loadsWithTheRightTotals(
      String name,
      String counts,
      String covariates,
      String vocabulary,
      String formula,
      int units,
      int categories,
      long tokens) {
    String root = System.getProperty("covlda.data", "");
    assumeFalse(root.isEmpty(), "-Dcovlda.data does not name the folder of real data");
    Path folder = Path.of(root, name);
    DataReader reader = new DataReader().formula(formula);
    if (covariates != null) {
      reader.covariates(folder.resolve(covariates));
    }
    if (vocabulary != null) {
      reader.vocabulary(folder.resolve(vocabulary));
    }
    Data data = reader.read(folder.resolve(counts));
    assertThat(data.counts().units()).isEqualTo(units).isEqualTo(data.design().units());
    assertThat(data.counts().categories()).isEqualTo(categories);
    assertThat(data.counts().tokens()).isEqualTo(tokens);
  }
}
