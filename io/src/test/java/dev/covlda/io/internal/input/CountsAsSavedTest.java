package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import dev.covlda.io.internal.input.dataset.NumberTable;
import dev.covlda.io.internal.output.CsvOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountsAsSavedTest extends InputFiles {
  private static final String CLEAN = "id,oak,élm,ash / 007,12,0,1000 / b,3,1234,0";
  private static final String EXPECTED = "[007, b] [oak, élm, ash] [[12, 0, 1000], [3, 1234, 0]]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufeff" + CLEAN,
        "id,oak,élm,ash\r\n007,12,0,1000\r\nb,3,1234,0\r\n\r\n",
        "id,oak,élm,ash\r007,12,0,1000\rb,3,1234,0\r",
        "id,oak,e\u0301lm,ash, / 007,12.0,0.0,1e3, /    / ,,,, / b,3,\"1,234\",0,",
        " id , oak ,\u00a0élm, \"ash\" / \"007\", 12 , 0, 1 000 / b, 3, 1'234, -0",
        "id;oak;élm;ash / 007;12,0;0;1.000 / b;3;1.234;0",
        "sep=; / id;oak;élm;ash / 007;12;0;1000 / b;3;1234;0",
        "id|oak|élm|ash / 007|12|0|1000 / b|3|1234|0",
        "id   oak  élm  ash / 007   12    0 1000 / b      3 1234    0",
        "oak→élm→ash / 007→12→0→1000 / b→3→1234→0",
        "Trees, spring survey /  / " + CLEAN,
        "Trees,,, / Exported,2024-01-31 / By,me / " + CLEAN,
        "# a comment, with, three, commas / #another / " + CLEAN + " / # the end",
        ",Broadleaves,, / " + CLEAN,
        "site,trees,trees,trees / " + CLEAN,
        "```csv / " + CLEAN + " / ```",
        "ash,élm,oak,id / 1000,0,12,007 / 0,1234,3,b",
        ",id,oak,élm,ash / 0,007,12,0,1000 / 1,b,3,1234,0",
        "id,oak,élm,ash / 007,12,,1000 / b,3,1234,",
        CLEAN + " / Total,15,1234,1000",
        "id,oak,élm,ash,Sum / 007,12,0,1000,1012 / b,3,1234,0,1237 / Total,15,1234,1000,2249",
        "id,oak,élm,ash,Remarks / 007,12,0,1000,windy / b,3,1234,0,",
        "#OTU ID→007→b→taxonomy / oak→12→3→k__a; p__b / élm→0→1234→k__a / ash→1000→0→k__c",
        "id,species,count / 007,oak,5 / b,oak,3 / 007,ash,1000 / b,élm,1234 / 007,oak,7",
        "count,species,id / 12,oak,007 / 1000,ash,007 / 3,oak,b / 1234,élm,b",
        "007,oak,12 / 007,ash,1000 / b,oak,3 / b,élm,1234",
        "id,date,species,n / 007,May,oak,12 / 007,May,ash,1000 / b,June,oak,3 / b,June,élm,1234"
      })
  void ordinaryFilesReadAsTheCleanOne(String text) {
    settings.vocabulary = file("order.txt", "oak / élm / ash");
    assertThat(summary(read(text))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void encodingsAreRecognised(String encoding) {
    Dataset data =
        read(file("counts", CLEAN.replace(" / ", "\r\n").getBytes(Charset.forName(encoding))));
    assertThat(summary(data)).isEqualTo(EXPECTED);
    assertThat(notes(data).contains("Windows-1252")).isEqualTo(encoding.equals("windows-1252"));
  }

  @Test
  void anotherScriptsCodePageMustBeNamed() {
    Path counts =
        file("counts", "id,берёза,дуб\na,1,2\n".getBytes(Charset.forName("windows-1251")));
    assertThat(refusal(counts)).contains("--encoding");
    settings.encoding = Charset.forName("windows-1251");
    assertThat(read(counts).counts().categoryNames()).containsExactly("берёза", "дуб");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          id,a,b / u,1,2 / v,NA,3 => line 3, column 'a': 'NA' is not a count
          id,a,b / u,1,2 / v,4,-3 => line 3, column 'b': '-3' is negative
          id,a,b / u,1,2 / v,4,2.5 => line 3, column 'b': '2.5' is not a whole number
          id,a,b / u,1,2 / v,4,x / w,5,6 => line 3, column 'b': 'x' is not a count
          id,a,b / u,0.25,0.75 / v,1,0 => looks like relative abundances
          id,a,b / u,25.5,74.5 / v,100,0 => looks like relative abundances
          id;a;b / u;1;2,125 / v;400;3 => --decimal point
          id;a;b / u;1.000;2 / v;4;3 => may be 1 (--decimal point) or 1000 (--decimal comma)
          id,a,b / ,stems,stems / u,1,2 / v,4,3 => units or more headings
          id,a,b / u,1,2 / v,4 => line 3: the row has 2 cells, but the header (line 1) has 3
          id,a,b / u,1,2 / v,4,3,9 / w,1,1 => line 3: the row has 4 cells
          id,a,b / u,1,2 / v,4,"3 / w,1,1 => line 3: a quote opens here
          id,a,b / u,1,2 / v,4,3 / u,0,1 => line 4, column 'id': duplicate id 'u', first on line 2
          id,a,b / u,1,2 / ,4,3 => line 3, column 'id': the id is missing
          id,a,a / u,1,2 / v,4,3 => more than one column is named 'a'
          id,a,b / u,1,2 / v,4,3 / Total,5,6 => looks like totals
          id,soil,a,b / u,clay,1,2 / v,sand,4,3 => --covariate-columns
          Stand,a,b / 11,1,2 / 12,4,3 / 15,0,1 / 16,1,1 => --id-column 'Stand' or --id-column none
          u,5,2,7 / v,4,3,1 => --header or --no-header
          id,a,b => no rows of data
          i,j,x / 1,1,3 / 1,2,1 / 2,1,1 / 2,3,4 / 3,2,1 / 3,3,1 => --format wide or --format long
          id,a,b / "u"v,1,2 => line 2: text follows a closing quote
          id,a,b / u,0,0 => every count is 0
          id,a,b / u,3000000000,1 / v,1,1 => the limit for a count
          id,a,b / u,2000000000,2000000000 / v,1,1 => tokens in the unit 'u'
          id,word,n / u,a,2000000000 / u,a,2000000000 => tokens in one cell
          id,word,weight,height / u,a,1,2 / u,b,1,3 => --count-column
          2 0:1 1:1 / 3 0:1 1:1 => line 2: the line starts with '3', but has 2 pairs
          1 999999999:1 => the limit
          1 0:0.25 => relative abundances
          2 / 2 / 2 / 1 1 5 => ends before
          2 / 2 / 1 / 1 3 5 => '3' is not an index from 1 to 2
          99999999999999999999 / 2 / 1 / 1 1 5 => more than 100,000,000 units or categories
          %%MatrixMarket matrix coordinate integer general / 2 2 9000000000 / 1 1 1 => more than 2,000,000,000 non-zero cells
          %%MatrixMarket matrix coordinate complex general / 1 1 1 / 1 1 1 1 => does not hold counts
          {"rows": 3} => a BIOM table has a list here
          {"name": "x"} => not a BIOM table
          """)
  void refusalsNameThePlaceAndTheFix(String text, String message) {
    assertThat(refusal(text)).contains("counts.csv", message);
  }

  @Test
  void damagedAndOversizedFilesAreRefused() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(
          ("id,a\n" + "x".repeat(Limits.FIELD_LENGTH + 1) + ",1\n")
              .getBytes(Charset.forName("UTF-8")));
    }
    assertThat(refusal(file("long.gz", packed.toByteArray())))
        .contains("16,777,216 characters in one cell");
    assertThat(refusal(file("cut.gz", Arrays.copyOf(packed.toByteArray(), 200))))
        .contains("cut short");
    assertThat(refusal("1 0:1" + "\n".repeat(2 * Limits.FIELD_LENGTH)))
        .contains("blank characters");
    assertThat(refusal(file("empty.csv", ""))).contains("the file is empty");
    assertThat(refusal(folder.resolve("absent.csv"))).contains("absent.csv: No such file");
  }

  @Test
  void assumptionsAreNoted() {
    assertThat(notes(read("id,a,b / u,,2 / v,4, / Total,4,2")))
        .contains("2 blank cells as 0", "left out the row 'Total'");
    assertThat(notes(read("Survey / a,b,c / 1,0,2 / 4,0,0")))
        .contains("skipped 'Survey'", "no id column");
    assertThat(notes(read("id,a,b,c,toplam / u,9,0,2,11 / v,4,7,1,12 / w,3,3,3,9")))
        .contains("left out the column 'toplam'");
  }

  @Test
  void flagsSettleWhatIsAmbiguous() {
    settings.decimal = InputSettings.Decimal.COMMA;
    settings.header = false;
    settings.unitsInColumns = true;
    assertThat(summary(read("u;1.000;2 / v;4;3"))).isEqualTo("[2, 3] [u, v] [[1000, 4], [2, 3]]");
  }

  @Test
  void numbersMayNameCategoriesAndAHashMayStartAnId() {
    assertThat(summary(read("plot,2001,2002 / #1,1,2 / #2,4,3")))
        .isEqualTo("[#1, #2] [2001, 2002] [[1, 2], [4, 3]]");
  }

  @Test
  void purchasesWithNamedColumnsAreTokens() {
    settings.idColumn = "o";
    settings.categoryColumn = "p";
    settings.countColumn = "none";
    assertThat(summary(read("price,p,o / 3,17,1 / 2,5,1 / 3,17,1 / 2,5,2")))
        .isEqualTo("[1, 2] [17, 5] [[2, 1], [0, 1]]");
  }

  @ParameterizedTest
  @CsvSource({"5, 0, 0, '[a, c]'", "0, 2, 0, '[a, b]'", "0, 0, 0.75, '[a]'"})
  void filtersDropRareCategoriesAndKeepEmptyUnits(
      long count, int units, double share, String kept) {
    settings.minCount = count;
    settings.minUnits = units;
    settings.minShare = share;
    Dataset data = read("id,a,b,c / t,2,1,0 / u,2,1,0 / v,1,0,0 / w,0,0,9");
    assertThat(summary(data)).startsWith("[t, u, v, w] " + kept);
    assertThat(notes(data)).contains("rare categor");
  }

  @Test
  void ourOwnGuardedNamesComeBack() {
    List<String> names = List.of("=1+1", "-80C", "@home", "+1", "'tis", "-5");
    Path file = folder.resolve("composition.csv");
    CsvOutput.write(
        file,
        CsvOutput.clusterHeader("category", 1),
        csv -> names.forEach(name -> csv.text(name).number(0.125).endRow()));
    NumberTable table = new DatasetReader(settings).readNumbers(file);
    assertThat(table.rowNames()).isEqualTo(names);
    assertThat(table.columnNames()).containsExactly("cluster_1");
    assertThat(table.values()[5]).containsExactly(0.125);
  }

  @Test
  void aVocabularyMustCoverTheCategories() {
    settings.vocabulary = file("vocab.txt", "a / b / c");
    assertThat(summary(read("1 1:4 / 0"))).isEqualTo("[1, 2] [a, b, c] [[0, 4, 0], [0, 0, 0]]");
    assertThat(refusal("1 3:4")).contains("3 names", "from 0");
    settings.vocabulary = file("vocab.txt", "a /  / c");
    assertThat(refusal("1 1:4")).contains("vocab.txt, line 2");
  }
}
