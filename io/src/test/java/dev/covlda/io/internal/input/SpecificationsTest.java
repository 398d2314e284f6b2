package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.sheet.Sheet;
import dev.covlda.io.internal.input.source.Reading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formats as their specifications have them. */
class SpecificationsTest extends InputFiles {
  private static final String COUNTS = "id,oak,elm / a,1,2 / b,3,0 / c,0,5 / d,2,2";

  private Dataset with(String metadata) {
    settings.covariates = file("meta.tsv", metadata);
    return read(COUNTS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sample-id",
        "id",
        "SampleID",
        "sample id",
        "#SampleID",
        "#Sample ID",
        "sample_name",
        "feature-id"
      })
  void qiimeMetadataHasTypesCommentsAndShortRows(String id) {
    settings.absentAsEmpty = true;
    settings.formula = "~ cage + ph";
    Dataset data =
        with(
            "# From the lab→x→y→z / "
                + id
                + "→cage→ph→remark / #q2:types→Categorical→numeric / a→1→05→redone / b→2→6.2 /  / c→3→5.8 / #e→1→9→old / d→1→7");
    assertThat(data.counts().unitNames()).containsExactly("a", "b", "c", "d");
    assertThat(data.design().terms()).containsExactly("(Intercept)", "cage2", "cage3", "ph");
    assertThat(
            with(id + "→cage→ph→remark / a→1→5→redone / b→2→6.2 / c→3→5.8 / d→1→7 / #e→1→9→old")
                .counts()
                .units())
        .isEqualTo(4);
  }

  @Test
  void qiimeMetadataSaysWhatIsMissing() {
    settings.dropIncomplete = true;
    settings.formula = "~ ph";
    Dataset data =
        with(
            "id→region→ph / #q2:types→categorical→ / #q2:missing→blank→INSDC:missing / a→NA→5 / b→None→not collected / c→EU→6 / d→→7");
    assertThat(data.covariates().column("region").texts()).containsExactly("NA", "EU", "");
    assertThat(data.covariates().column("ph").numbers()).containsExactly(5, 6, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      types→ordinal => 'ordinal' is not a type
      kinds→numeric => '#q2:kinds' is unknown
      types→numeric / #q2:types→categorical => unknown or repeated
      missing→dash => 'dash' is not a scheme
      types→numeric => 'low' is not a number
      """)
  void qiimeDirectivesAreChecked(String directive, String message) {
    settings.covariates =
        file("meta.tsv", "id→x / #q2:" + directive + " / a→low / b→low / c→high / d→1");
    assertThat(refusal(COUNTS)).contains(message);
  }

  /** Returns the second cell of a workbook's only row, as it is spelt. */
  private String spelt(byte[] workbook) {
    Path file = file("book", workbook);
    return Reading.run(
        settings,
        reading ->
            Sheet.allOf(reading.open("table", file)).get(0).rows().get().next().cells().get(1));
  }

  private static byte[] xlsx(String schemas, String properties, String styles, String rows) {
    String type = "Type='" + schemas + "/relationships/";
    List<Object> parts =
        new ArrayList<>(
            List.of(
                "_rels/.rels",
                    "<Relationships><Relationship Id='a' "
                        + type
                        + "officeDocument' Target='xl/workbook.xml'/></Relationships>",
                "xl/_rels/workbook.xml.rels",
                    "<Relationships><Relationship Id='a' "
                        + type
                        + "worksheet' Target='/xl/Sheet.xml'/><Relationship Id='b' "
                        + type
                        + "sharedStrings' Target='../xl/strings.xml'/><Relationship Id='c' "
                        + type
                        + "styles' Target='styles.xml'/></Relationships>",
                "xl/workbook.xml",
                    "<workbook xmlns='"
                        + schemas
                        + "' xmlns:r='r'><workbookPr "
                        + properties
                        + "/><sheets><sheet name='chart' r:id='z'/><sheet name='data' sheetId='1' r:id='a'/></sheets></workbook>",
                "xl/strings.xml",
                    "<sst><si><t>a_x000D_b_x005F_x0041_</t></si><si><r><t>東</t></r><r><rPr/><t>京</t></r><rPh><t>トウ</t></rPh></si></sst>",
                "xl/sheet.xml",
                    "<worksheet xmlns='"
                        + schemas
                        + "'><sheetData>"
                        + rows
                        + "</sheetData></worksheet>"));
    if (!styles.isEmpty()) {
      parts.addAll(List.of("xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>"));
    }
    return BinaryFiles.zip(parts.toArray());
  }

  private static byte[] xlsx(String rows) {
    return xlsx("http://purl.oclc.org/ooxml", "", "", rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      <c r='B1'><v>1.5E2</v></c> => 150
      <c/><c t='n'><v>1.234</v></c> => 1.2340
      <c r='B1' t='b'><v>1</v></c> => TRUE
      <c r='B1' t='d'><v>2024-03-01T00:00:00</v></c> => 2024-03-01
      <c r='B1' t='e'><f>1/0</f><v>#N/A</v></c> => #N/A
      <c r='B1' t='s'><v>0</v></c> => a<CR>b_x0041_
      <c r='B1' t='s'><v>1</v></c> => 東京
      <c r='B1' t='str'><f>A1</f><v></v></c> => $$
      <c r='B1' t='str'><f>A1</f><v>_x0041_&amp;B</v></c> => A&B
      <c r='B1' t='inlineStr'><is><r><t>x</t></r><r><t xml:space='preserve'> y</t></r></is></c> => x y
      """)
  void xlsxCellsHaveEveryType(String cells, String expected) {
    assertThat(spelt(xlsx("<row>" + cells + "</row>"))).isEqualTo(expected.replace("<CR>", "\r"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      14 | | | 45352 | 2024-03-01
      22 | | | 45352.5 | 2024-03-01T12:00
      57 | | | 45352 | 2024-03-01
      81 | | | 45352 | 2024-03-01
      14 | | date1904='1' | 43890 | 2024-03-01
      14 | | | 59 | 1900-02-28
      20 | | | 0.5 | 0.5
      9 | | | 0.25 | 0.25
      164 | [$-409]mmm | | 45352 | 2024-03-01
      164 | yyyy-mm-dd hh:mm:ss.000 | | 45352 | 2024-03-01
      164 | [h]:mm | | 1.5 | 1.5
      164 | 0.0 "days";[Red]0.0 | | 12 | 12
      164 | General_d | | 12 | 12
      164 | 000 | | 7 | 007
      14 | 0.00 | | 12 | 12
      """)
  void xlsxFormatsTellDatesFromNumbers(
      int id, String code, String properties, String value, String expected) {
    String styles =
        (code == null
                ? ""
                : "<numFmts><numFmt numFmtId='" + id + "' formatCode='" + code + "'/></numFmts>")
            + "<cellStyleXfs><xf numFmtId='3'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='"
            + id
            + "'/></cellXfs>";
    assertThat(
            spelt(
                xlsx(
                    "http://schemas.openxmlformats.org",
                    Objects.toString(properties, ""),
                    styles,
                    "<row r='1'><c r='B1' s='1'><v>" + value + "</v></c></row>")))
        .isEqualTo(expected);
  }

  @Test
  void isoDatesInAWorkbookAreDays() {
    StringBuilder rows =
        new StringBuilder("<row><c t='str'><v>id</v></c><c t='str'><v>visited</v></c></row>");
    Map.of("a", "01", "b", "03", "c", "09", "d", "17")
        .forEach(
            (id, day) ->
                rows.append(
                    "<row><c t='str'><v>"
                        + id
                        + "</v></c><c t='d'><v>2024-03-"
                        + day
                        + "T00:00:00</v></c></row>"));
    settings.covariates = file("plots.xlsx", xlsx(rows.toString()));
    assertThat(read(COUNTS).covariates().column("visited").numbers())
        .containsExactly(19783, 19785, 19791, 19799);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      <row><c r='B1'><f>A1</f><v/></c></row> => 'B1' has a formula without its value
      <row><c r='ZZZZZZZZZ1'><v>1</v></c></row> => more than 16,384 columns
      <row r='99999999'><c><v>1</v></c></row> => more than 16,777,216 rows
      <row><c t='str'><v>&secret;</v></c></row> => damaged
      """)
  void brokenXlsxCellsAreRefused(String rows, String message) {
    assertThat(refusal(file("book.xlsx", xlsx(rows)))).contains(message);
  }

  @Test
  void deepXmlIsRefused() {
    assertThat(refusal(file("book.xlsx", xlsx("<a>".repeat(200) + "</a>".repeat(200)))))
        .contains("more than 100 levels");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      o:value-type='percentage' o:value='0.25'><x:p>25 %</x:p> => 0.25
      o:value-type='float' o:value='7'><x:p>007</x:p> => 007
      o:value-type='date' o:date-value='2024-03-01'><x:p>1.3.24</x:p> => 2024-03-01
      o:value-type='time' o:time-value='PT12H00M00S'> => 0.5
      o:value-type='boolean' o:boolean-value='true'><x:p>WAHR</x:p> => TRUE
      calcext:value-type='error' o:value-type='string' o:string-value=''><x:p>#N/A</x:p> => #N/A
      ><o:annotation><x:p>a remark</x:p></o:annotation><x:p>a<x:s x:c='2'/><x:span>b</x:span></x:p> => a  b
      """)
  void odsCellsHaveEveryType(String cell, String expected) {
    assertThat(
            spelt(
                BinaryFiles.ods(
                    "",
                    "<t:table><t:table-row><t:covered-table-cell/><t:table-cell "
                        + cell
                        + "</t:table-cell></t:table-row></t:table>")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      99999999 | 1 | 1 | rows in a sheet
      1 | 99999 | 1 | columns in a sheet
      1 | 1 | 99999999 | characters in one cell
      16000000 | 16000 | 1 | unpacked bytes
      """)
  void odsRepeatsAreLimited(int rows, int columns, int spaces, String limit) {
    String table =
        "<t:table><t:table-row t:number-rows-repeated='"
            + rows
            + "'><t:table-cell t:number-columns-repeated='"
            + columns
            + "'><x:p>a<x:s x:c='"
            + spaces
            + "'/></x:p></t:table-cell></t:table-row></t:table>";
    assertThat(refusal(file("book.ods", BinaryFiles.ods("", table))))
        .contains(limit + ", which is the limit");
  }

  @Test
  void xlsKeepsDatesAndTheValuesOfFormulas() throws IOException {
    try (HSSFWorkbook workbook = new HSSFWorkbook()) {
      var cell = workbook.createSheet().createRow(0).createCell(1);
      cell.setCellFormula("45351+1");
      cell.setCellValue(45352);
      var style = workbook.createCellStyle();
      style.setDataFormat((short) 14);
      cell.setCellStyle(style);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      workbook.write(bytes);
      assertThat(spelt(bytes.toByteArray())).isEqualTo("2024-03-01");
    }
  }

  @Test
  void parquetColumnsKeepTheirLogicalTypes() throws IOException {
    settings.covariates = folder.resolve("plots.parquet");
    settings.formula = "~ 1";
    List<List<Object>> rows = new ArrayList<>();
    for (String id : List.of("a", "b", "c", "d")) {
      rows.add(
          Arrays.asList(
              19783,
              19783 * 86_400_000L + 43_200_000,
              1234,
              id.equals("b") ? null : 0.1f,
              true,
              -1,
              null,
              id));
    }
    BinaryFiles.parquet(
        settings.covariates,
        """
        required int32 day (DATE); optional int64 time (TIMESTAMP(MILLIS,true)); optional int32 price (DECIMAL(9,3));
        optional float ph; optional boolean wet; optional int32 big (INTEGER(32,false));
        optional group place { optional double x; optional double y; } required binary __index_level_0__ (STRING);
        """,
        rows);
    Dataset data = read(COUNTS);
    Map<String, Double> firsts =
        Map.of("day", 19783.0, "time", 19783.5, "price", 1.234, "ph", 0.1, "big", 4294967295.0);
    firsts.forEach(
        (name, value) -> assertThat(data.covariates().column(name).numbers()[0]).isEqualTo(value));
    assertThat(data.covariates().column("ph").isMissing(1)).isTrue();
    assertThat(data.covariates().column("wet").texts()).containsOnly("TRUE");
    assertThat(notes(data)).contains("left out 'place'").doesNotContain("row order");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      coordinate unsigned-integer general / % / 2 2 3 / 1 1 5 / 1 2 2 / 2 1 2
      coordinate REAL Symmetric / 2 2 2 / 1 1 5.0D+00 /  / 2 1 2e0
      array integer symmetric / 2 2 / 5 / 2 / 0
      array unsigned-integer general / 2 2 / 5 / 2 / 2 / 0
      """)
  void matrixMarketHasEveryFieldThatCanCount(String text) {
    assertThat(summary(read("%%MatrixMarket matrix " + text))).endsWith("[[5, 2], [2, 0]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      coordinate integer skew-symmetric / 2 2 1 / 2 1 2 => does not hold counts
      array pattern general / 1 1 / 1 => does not hold counts
      coordinate integer symmetric / 2 2 2 / 2 1 2 / 1 2 2 => one triangle
      """)
  void otherMatrixMarketFilesAreRefused(String text, String message) {
    assertThat(refusal("%%MatrixMarket matrix " + text)).contains(message);
  }

  @ParameterizedTest
  @EnumSource(names = {"BIOM_DENSE", "BIOM_HDF5"})
  void biomTurnsAlikeInJsonAndHdf5(CountFiles.Layout layout) throws IOException {
    BinaryFiles gut = BinaryFiles.GUT;
    Path biom =
        new CountFiles(gut.table(), gut.units(), gut.categories(), folder).write(layout, settings);
    String turned =
        "[Qrx1, Vlm2, Zed3] [gutA, gutB, skinA, skinB] [[12, 0, 7, 3], [0, 9, 31, 2], [5, 1, 20, 8]]";
    settings.covariates = file("traits.csv", "id,height / Qrx1,30 / Vlm2,35 / Zed3,28");
    assertThat(summary(read(biom))).isEqualTo(turned);
    settings.covariates = null;
    assertThat(summary(read(biom))).isEqualTo(GUT);
    settings.unitsInColumns = false;
    assertThat(summary(read(biom))).isEqualTo(turned);
  }
}
