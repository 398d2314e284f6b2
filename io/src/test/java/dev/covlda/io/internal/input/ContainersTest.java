package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.input.dataset.Dataset;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

/** Files that hold several things, and the advice on choosing among them. */
class ContainersTest extends InputFiles {
  private static final BinaryFiles TABLE = BinaryFiles.GUT;

  private Path hdf5(Consumer<WritableGroup> content) {
    Path file = folder.resolve("cells.h5");
    BinaryFiles.hdf5(file, content);
    return file;
  }

  private Path workbook(String... namesAndTables) throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      for (int i = 0; i < namesAndTables.length; i += 2) {
        Worksheet sheet = book.newWorksheet(namesAndTables[i]);
        List<String> lines = namesAndTables[i + 1].lines().toList();
        for (int row = 0; row < lines.size(); row++) {
          String[] cells = lines.get(row).split(",");
          for (int column = 0; column < cells.length; column++) {
            sheet.value(row, column, cells[column]);
          }
        }
      }
    }
    return file;
  }

  @Test
  void oneWorkbookGivesCountsAndCovariatesFromDifferentSheets() throws IOException {
    settings.covariates = workbook("species", GUT_CSV, "env", ORGANS);
    Dataset data = read(settings.covariates);
    assertThat(summary(data)).isEqualTo(GUT);
    assertThat(data.design().terms()).containsExactly("(Intercept)", "organskin");

    workbook("species", GUT_CSV, "traits", "gene,size\nQrx1,4\nVlm2,5", "env", ORGANS);
    assertThat(refusal(settings.covariates)).contains("'traits', 'env'", "--covariate-sheet");
    settings.covariateSheet = "env";
    assertThat(read(settings.covariates).design().terms())
        .containsExactly("(Intercept)", "organskin");

    workbook("env", ORGANS, "old", GUT_CSV.replace("12", "11"), "new", GUT_CSV);
    assertThat(notes(read(settings.covariates)))
        .contains("read the sheet 'old'", "--sheet chooses another");
    settings.sheet = "new";
    assertThat(summary(read(settings.covariates))).isEqualTo(GUT);
  }

  @Test
  void countsAreNeverTheirOwnCovariates() throws IOException {
    settings.covariates = workbook("species", GUT_CSV);
    assertThat(refusal(settings.covariates)).contains("the very table of counts");
    settings.covariates = file("all.csv", "id,ph,a,b / u,4.5,1,2 / v,5,3,0 / w,7,0,4");
    settings.countColumns = List.of("a", "b");
    assertThat(read(settings.covariates).design().terms()).containsExactly("(Intercept)", "ph");
  }

  @Test
  void aFileInAZipIsNamedAfterTheZip() {
    Path zip =
        file(
            "study.zip",
            BinaryFiles.zip(
                "data/counts.csv",
                GUT_CSV,
                "data/organs.csv",
                ORGANS,
                "__MACOSX/data/._counts.csv",
                "x",
                "../counts.csv",
                "x"));
    assertThat(refusal(zip))
        .contains(
            "it holds 'data/counts.csv', 'data/organs.csv'. ", zip.resolve("FILE").toString());
    assertThat(refusal(zip.resolve("counts.csv"))).contains("no such file", "'data/counts.csv'");
    settings.covariates = zip.resolve("data/organs.csv");
    Dataset data = read(zip.resolve("data/counts.csv"));
    assertThat(summary(data)).isEqualTo(GUT);
    assertThat(data.design().terms()).containsExactly("(Intercept)", "organskin");
  }

  @Test
  void aDarwinCoreArchiveHoldsOccurrencesAndEvents() {
    settings.covariates =
        file(
            "dwca.zip",
            BinaryFiles.zip(
                "meta.xml",
                "<archive/>",
                "event.txt",
                "eventID\tdepth\ne2\t7\ne1\t4\n",
                "occurrence.txt",
                "eventID\tscientificName\tindividualCount\ne1\tuna\t3\ne2\taltera\t2\n"));
    Dataset data = read(settings.covariates);
    assertThat(summary(data)).isEqualTo("[e1, e2] [una, altera] [[3, 0], [0, 2]]");
    assertThat(data.covariates().column("depth").numbers()).containsExactly(4, 7);
  }

  @Test
  void aQiimeArtifactMustHoldWhatIsAskedOfIt() throws IOException {
    Path table =
        file(
            "table.qza",
            BinaryFiles.qza(
                "FeatureTable[Frequency]",
                "feature-table.biom",
                Files.readAllBytes(hdf5(TABLE::biom))));
    settings.covariates =
        file(
            "organs.qza",
            BinaryFiles.qza("ImmutableMetadata", "metadata.tsv", ORGANS.replace(',', '\t')));
    assertThat(summary(read(table))).isEqualTo(GUT);
    assertThat(refusal(settings.covariates)).contains("holds 'ImmutableMetadata', not counts");
  }

  private void part(String name, String fields, List<List<Object>> rows) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    BinaryFiles.parquet(folder.resolve(name), fields, rows);
  }

  @Test
  void theSubfoldersOfParquetPartsAreAColumn() throws IOException {
    String fields = "required binary item (STRING); required int32 count;";
    part("sales/id=a%2F1+/x.parquet", fields, List.of(List.of("tea", 3)));
    part("sales/id=a%2F1+/y.parquet", fields, List.of(List.of("figs", 1)));
    part("sales/id=b/x.parquet", fields, List.of());
    part("sales/id=c/x.parquet", fields, List.of(List.of("figs", 2)));
    file("sales/_SUCCESS", "");
    file("sales/id=c/.x.parquet.crc", "crc");
    String depths = "required binary id (STRING); required int32 depth;";
    part("shops/part-00000.parquet", depths, List.of(List.of("c", 7)));
    part("shops/part-00001.parquet", depths, List.of(List.of("a/1+", 4)));
    settings.covariates = folder.resolve("shops");
    Path sales = folder.resolve("sales");
    Dataset data = read(sales);
    assertThat(summary(data)).isEqualTo("[a/1+, c] [tea, figs] [[3, 1], [0, 2]]");
    assertThat(data.covariates().column("depth").numbers()).containsExactly(4, 7);
    assertThat(data.checksums()).containsOnlyKeys("counts", "covariates");

    part("sales/id=d/x.parquet", depths, List.of(List.of("d", 1)));
    assertThat(refusal(sales)).contains("id=d", "its columns are 'id', 'depth'");
    file("sales/_temporary/0/part-7.parquet", "");
    assertThat(refusal(sales)).contains("has not finished");
    file("sales/_delta_log/0.json", "{}");
    assertThat(refusal(sales)).contains("Delta table");
  }

  @Test
  void parquetFilesThatAreNotPartsAreNeverJoined() throws IOException {
    String fields = "required binary gene (STRING); required int32 count;";
    part("samples/gutA.parquet", fields, List.of(List.of("Qrx1", 3)));
    part("samples/gutB.parquet", fields, List.of(List.of("Qrx1", 4)));
    assertThat(refusal(folder.resolve("samples"))).contains("Name the file of counts");
  }

  @Test
  void zipsAreLimitedAndChecked() {
    byte[] zip = BinaryFiles.zip("counts.csv", GUT_CSV);
    byte[] nested = BinaryFiles.zip("b.zip", BinaryFiles.zip("a.zip", zip));
    assertThat(summary(read(file("three.zip", nested)))).isEqualTo(GUT);
    assertThat(refusal(file("four.zip", BinaryFiles.zip("c.zip", nested))))
        .contains("more than 3 zips within one another");

    // The directory at the end states each file's checksum at byte 16 and its size at byte 24.
    assertThat(refusal(file("checksum.zip", restated(zip, 16, 7)))).contains("damaged");
    assertThat(refusal(file("size.zip", restated(zip, 24, 20)))).contains("damaged");
    Object[] many = IntStream.range(0, 40).mapToObj(i -> i % 2 == 0 ? i + ".csv" : "x").toArray();
    assertThat(refusal(file("huge.zip", restated(BinaryFiles.zip(many), 24, -2))))
        .contains("unpacked bytes, which is the limit");
  }

  private static byte[] restated(byte[] zip, int offset, int value) {
    ByteBuffer bytes = ByteBuffer.wrap(zip.clone()).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < zip.length - 4; at++) {
      if (bytes.getInt(at) == 0x02014b50) {
        bytes.putInt(at + offset, value);
      }
    }
    return bytes.array();
  }

  @Test
  void cellRangerGivesGenesUnlessAnotherTypeIsChosen() {
    String matrix =
        "%%MatrixMarket matrix coordinate integer general / 3 2 4 / 1 1 5 / 2 2 1 / 3 1 2900 / 3 2 2100";
    file("outs/filtered/mm10/matrix.mtx", matrix);
    file("outs/filtered/mm10/barcodes.tsv", "c1 / c2");
    file(
        "outs/filtered/mm10/features.tsv",
        "G1→CD4→Gene Expression / G2→Beta→Gene Expression / AB1→CD4→Antibody Capture");
    Path h5 =
        hdf5(
            root ->
                new BinaryFiles(
                        new int[][] {{5, 0, 2900}, {0, 1, 2100}},
                        List.of("c1", "c2"),
                        List.of("CD4", "Beta", "CD4"))
                    .tenx(root)
                    .putDataset(
                        "feature_type",
                        new String[] {"Gene Expression", "Gene Expression", "Antibody Capture"}));
    for (Path counts : List.of(folder.resolve("outs"), h5)) {
      settings.featureType = null;
      assertThat(summary(read(counts))).isEqualTo("[c1, c2] [CD4, Beta] [[5, 0], [0, 1]]");
      assertThat(notes(read(counts))).contains("'Antibody Capture'", "--feature-type");
      settings.featureType = "Peaks";
      assertThat(refusal(counts)).contains("'Antibody Capture'", "--feature-type all");
      settings.featureType = "Antibody Capture";
      assertThat(summary(read(counts))).isEqualTo("[c1, c2] [CD4] [[2900], [2100]]");
      settings.featureType = "all";
      assertThat(read(counts).counts().categoryNames()).containsExactly("CD4", "Beta", "CD4.1");
    }
    file("outs/raw/mm10/matrix.mtx", matrix);
    assertThat(refusal(folder.resolve("outs")))
        .contains("'filtered/mm10/matrix.mtx', 'raw/mm10/matrix.mtx'");
  }

  @Test
  void kallistosHdf5FileLeadsToItsTable() {
    Path h5 =
        hdf5(
            root -> {
              root.putDataset("est_counts", new double[] {4, 3});
              root.putGroup("aux").putDataset("ids", new String[] {"t1", "t2"});
            });
    assertThat(refusal(h5)).contains("abundance.tsv");
  }

  @Test
  void cellRanger2MayHoldSeveralGenomes() {
    Path h5 =
        hdf5(
            root -> {
              TABLE.tenxGenome(root.putGroup("mm10"));
              new BinaryFiles(new int[][] {{1}}, List.of("c"), List.of("g"))
                  .tenxGenome(root.putGroup("hg19"));
            });
    assertThat(refusal(h5)).contains("'hg19', 'mm10'", "--layer");
    settings.layer = "mm10";
    assertThat(summary(read(h5))).isEqualTo(GUT);
    settings.droppedRows = List.of("Z*", "gutB");
    assertThat(summary(read(h5)))
        .isEqualTo("[gutA, skinA, skinB] [Qrx1, Vlm2] [[12, 0], [7, 31], [3, 2]]");
  }

  @Test
  void annDataGivesItsRawCountsWhereverTheyAre() {
    Path h5ad =
        hdf5(
            root -> {
              TABLE.frames(root);
              TABLE.csr(root.putGroup("X"), 0.37);
              WritableGroup layers = root.putGroup("layers");
              TABLE.csr(layers.putGroup("spliced"), 2);
              TABLE.csc(layers.putGroup("counts"));
            });
    assertThat(summary(read(h5ad))).isEqualTo(GUT);
    assertThat(notes(read(h5ad))).contains("from 'counts'");

    hdf5(
        root -> {
          new BinaryFiles(TABLE.table(), TABLE.units(), List.of("Vlm2")).frames(root);
          root.putDataset("X", new double[][] {{-0.5}, {0.25}, {1}, {0}});
          root.putGroup("layers").putDataset("spliced", new int[][] {{0}, {4}, {20}, {1}});
          WritableGroup raw = root.putGroup("raw");
          TABLE.csr(raw.putGroup("X"), 1);
          BinaryFiles.frame(raw.putGroup("var"), TABLE.categories());
        });
    assertThat(refusal(h5ad)).contains("'raw', 'spliced'", "--layer");
    settings.layer = "raw";
    assertThat(summary(read(h5ad))).isEqualTo(GUT);
  }

  @Test
  void annDataMayHoldOnlyEstimates() {
    Path h5ad =
        hdf5(
            root -> {
              TABLE.frames(root);
              TABLE.csr(root.putGroup("X"), 0.37);
              TABLE.csr(root.putGroup("layers").putGroup("expected"), 1.001);
            });
    assertThat(refusal(h5ad)).contains("--layer and give --round");
    settings.layer = "expected";
    settings.round = true;
    assertThat(summary(read(h5ad))).isEqualTo(GUT);
  }

  @Test
  void obsHoldsCovariatesBesideThoseOfAnotherFile() {
    Path h5ad =
        hdf5(
            root -> {
              TABLE.csr(root.putGroup("X"), 1);
              WritableGroup obs = TABLE.frames(root);
              obs.putAttribute("column-order", new String[] {"organ", "batch", "age", "mito"});
              WritableGroup organ = obs.putGroup("organ");
              organ.putDataset("categories", new String[] {"gut", "skin"});
              organ.putDataset("codes", new byte[] {0, 0, 1, 1});
              obs.putGroup("__categories").putDataset("batch", new int[] {7, 9});
              obs.putDataset("batch", new byte[] {1, -1, 0, 1});
              WritableGroup age = obs.putGroup("age");
              age.putDataset("values", new long[] {30, 0, 50, 60});
              age.putDataset("mask", new byte[] {0, 1, 0, 0});
              obs.putDataset("mito", new float[] {0.1f, 1.234f, Float.NaN, 2});
            });
    settings.formula = "~ organ";
    Dataset data = read(h5ad);
    assertThat(summary(data)).isEqualTo(GUT);
    assertThat(data.design().terms()).containsExactly("(Intercept)", "organskin");
    assertThat(data.covariates().column("batch").texts()).containsExactly("9", "", "7", "9");
    assertThat(data.covariates().column("age").numbers()).containsExactly(30, Double.NaN, 50, 60);
    assertThat(data.covariates().column("mito").numbers())
        .containsExactly(0.1, 1.234, Double.NaN, 2);

    settings.covariates = file("ages.csv", "id,age / skinB,4 / skinA,3 / gutA,1");
    settings.dropIncomplete = true;
    settings.formula = "~ organ + age";
    data = read(h5ad);
    assertThat(data.covariates().column("organ").texts()).containsExactly("gut", "skin", "skin");
    assertThat(data.covariates().column("age").numbers()).containsExactly(1, 3, 4);
  }
}
