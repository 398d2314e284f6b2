package dev.covlda.io.internal.input;

import blue.strategic.parquet.ParquetWriter;
import dev.covlda.Counts;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes one table of counts in the formats that are not text. */
record BinaryFiles(int[][] table, List<String> units, List<String> categories) {
  static final BinaryFiles GUT =
      new BinaryFiles(
          new int[][] {{12, 0, 5}, {0, 9, 1}, {7, 31, 20}, {3, 2, 8}},
          List.of("gutA", "gutB", "skinA", "skinB"),
          List.of("Qrx1", "Vlm2", "Zed3"));

  /** Zips names and contents in turn. A content is text or bytes. */
  static byte[] zip(Object... files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (int i = 0; i < files.length; i += 2) {
        ZipEntry entry = new ZipEntry((String) files[i]);
        entry.setTime(1_700_000_000_000L);
        out.putNextEntry(entry);
        out.write(
            files[i + 1] instanceof byte[] raw
                ? raw
                : files[i + 1].toString().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static byte[] qza(String type, String name, Object data) {
    return zip(
        "0a-1b/metadata.yaml",
        "uuid: 0a-1b\ntype: " + type + "\n",
        "0a-1b/VERSION",
        "QIIME 2\n",
        "0a-1b/provenance/citations.bib",
        "",
        "0a-1b/data/" + name,
        data);
  }

  static byte[] ods(String styles, String tables) {
    return zip(
        "mimetype",
        "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml",
        "<o:document-content xmlns:o='o' xmlns:t='t' xmlns:x='x' xmlns:calcext='c'>"
            + styles
            + "<o:body><o:spreadsheet>"
            + tables
            + "</o:spreadsheet></o:body></o:document-content>");
  }

  static String odsText(String text) {
    return "<t:table-cell o:value-type='string'><x:p>" + text + "</x:p></t:table-cell>";
  }

  byte[] ods() {
    StringBuilder rows =
        new StringBuilder("<t:table t:name='counts'><t:table-row>" + odsText("id"));
    categories.forEach(name -> rows.append(odsText(name)));
    for (int unit = 0; unit < units.size(); unit++) {
      rows.append("</t:table-row><t:table-row>").append(odsText(units.get(unit)));
      for (int from = 0; from < categories.size(); ) {
        int to = from;
        while (to < categories.size() && table[unit][to] == table[unit][from]) {
          to++;
        }
        rows.append(
            "<t:table-cell o:value-type='float' o:value='"
                + table[unit][from]
                + "' t:number-columns-repeated='"
                + (to - from)
                + "'/>");
        from = to;
      }
    }
    return ods(
        "",
        rows
            + "</t:table-row><t:table-row t:number-rows-repeated='1048000'><t:table-cell t:number-columns-repeated='16384'/></t:table-row></t:table>");
  }

  void xlsx(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("counts");
      sheet.value(0, 0, "A title");
      for (int category = 0; category < categories.size(); category++) {
        sheet.value(2, category + 2, categories.get(category));
        for (int unit = 0; unit < units.size(); unit++) {
          sheet.value(unit + 3, 1, units.get(unit));
          if (table[unit][category] > 0) {
            sheet.value(unit + 3, category + 2, table[unit][category]);
          }
        }
      }
    }
  }

  void xls(Path file) throws IOException {
    try (HSSFWorkbook workbook = new HSSFWorkbook()) {
      var sheet = workbook.createSheet("counts");
      var header = sheet.createRow(0);
      for (int unit = 0; unit < units.size(); unit++) {
        var row = sheet.createRow(unit + 1);
        row.createCell(0).setCellValue(units.get(unit));
        for (int category = 0; category < categories.size(); category++) {
          header.createCell(category + 1).setCellValue(categories.get(category));
          row.createCell(category + 1).setCellValue(table[unit][category]);
        }
      }
      workbook.write(file.toFile());
    }
  }

  /** Writes a long table, so that Parquet makes dictionaries of the names. */
  void parquet(Path file) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    for (int unit = 0; unit < units.size(); unit++) {
      for (int category = 0; category < categories.size(); category++) {
        rows.add(List.of(units.get(unit), categories.get(category), (long) table[unit][category]));
      }
    }
    parquet(
        file,
        "required binary sample (STRING); optional binary gene (STRING); optional int64 count;",
        rows);
  }

  static void parquet(Path file, String fields, List<List<Object>> rows) throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message table {" + fields + "}");
    try (ParquetWriter<List<Object>> writer =
        ParquetWriter.writeFile(
            schema,
            file.toFile(),
            (row, out) -> {
              for (int i = 0; i < row.size(); i++) {
                if (row.get(i) != null) {
                  out.write(schema.getFieldName(i), row.get(i));
                }
              }
            })) {
      for (List<Object> row : rows) {
        writer.write(row);
      }
    }
  }

  static void hdf5(Path path, Consumer<WritableGroup> content) {
    try (WritableHdfFile file = HdfFile.write(path)) {
      content.accept(file);
    }
  }

  void biom(WritableGroup file) {
    WritableGroup samples = file.putGroup("sample");
    samples.putDataset("ids", units.toArray(String[]::new));
    file.putGroup("observation").putDataset("ids", categories.toArray(String[]::new));
    sparse(samples.putGroup("matrix"), 1);
  }

  /** Writes Cell Ranger 3's matrix, and returns its group of features. */
  WritableGroup tenx(WritableGroup file) {
    WritableGroup matrix = file.putGroup("matrix");
    matrix.putDataset("barcodes", units.toArray(String[]::new));
    sparse(matrix, 1);
    WritableGroup features = matrix.putGroup("features");
    features.putDataset("name", categories.toArray(String[]::new));
    return features;
  }

  void tenxGenome(WritableGroup genome) {
    genome.putDataset("barcodes", units.toArray(String[]::new));
    genome.putDataset("gene_names", categories.toArray(String[]::new));
    sparse(genome, 1);
  }

  /** Writes AnnData's two frames, and returns obs. */
  WritableGroup frames(WritableGroup file) {
    frame(file.putGroup("var"), categories);
    return frame(file.putGroup("obs"), units);
  }

  static WritableGroup frame(WritableGroup frame, List<String> index) {
    frame.putAttribute("_index", "names");
    frame.putDataset("names", index.toArray(String[]::new));
    return frame;
  }

  void csr(WritableGroup matrix, double scale) {
    matrix.putAttribute("encoding-type", "csr_matrix");
    sparse(matrix, scale);
  }

  void csc(WritableGroup matrix) {
    matrix.putAttribute("encoding-type", "csc_matrix");
    int[][] turned = new int[categories.size()][];
    Arrays.setAll(turned, c -> Stream.of(table).mapToInt(row -> row[c]).toArray());
    new BinaryFiles(turned, categories, units).sparse(matrix, 1);
  }

  private void sparse(WritableGroup matrix, double scale) {
    Counts counts = Counts.of(table);
    matrix.putDataset(
        "indptr", IntStream.rangeClosed(0, counts.units()).mapToLong(counts::firstCell).toArray());
    matrix.putDataset(
        "indices", IntStream.range(0, counts.cells()).map(counts::category).toArray());
    matrix.putDataset(
        "data",
        IntStream.range(0, counts.cells())
            .mapToDouble(cell -> scale * counts.count(cell))
            .toArray());
  }
}
