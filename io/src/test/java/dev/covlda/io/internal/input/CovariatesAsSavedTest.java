package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import dev.covlda.io.internal.input.dataset.NewUnits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CovariatesAsSavedTest extends InputFiles {
  private static final String COUNTS = "id,oak,elm / a,1,2 / b,3,0 / c,0,5 / d,2,2";

  private Dataset with(String covariates) {
    settings.covariates = file("covariates.csv", covariates);
    return read(COUNTS);
  }

  private String refusalOf(String covariates) {
    settings.covariates = file("covariates.csv", covariates);
    return refusal(COUNTS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x / a,1234.5 / b,-2 / c,0.125 / d,7",
        "x,plot / 7,d / 99,extra / 0.125,c / -2,b / 1234.5,a",
        "x / 1234.5 / -2 / .125 / 7.",
        "x / 1234,5 / -2 / 0,125 / 7",
        "\"\",\"x\" / \"1\",1234.5 / \"2\",-2 / \"3\",0.125 / \"4\",7",
        "\"x\" / \"b\" -2 / \"a\" 1234.5 / \"c\" 0.125 / \"d\" 7",
        "id;x / a;1.234,5 / b;-2 / c;0,125 / d;7",
        "id;x / a;1\u202f234,5 / b;\u22122 / c;1,25E-1 / d;\uff17",
        "id,x / a,\"1,234.5\" / b,-2 / c,0.125 / d,+7",
        "id,x / ,m / a,1234.5 / b,-2 / c,0.125 / d,7 / Total,1239.625",
        "#SampleID→x / #q2:types→numeric / a→1234.5 / #b→100 / b→-2 / c→0.125 / d→7",
        "id,x,same,label,row / a,1234.5,1,p,1 / b,-2,1,q,2 / c,0.125,1,r,3 / d,7,1,s,4"
      })
  void ordinaryFilesReadAsTheCleanOne(String text) {
    Dataset data = with(text);
    assertThat(data.design().terms()).containsExactly("(Intercept)", "x");
    assertThat(data.covariates().column("x").numbers()).containsExactly(1234.5, -2, 0.125, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-01-31 | 2024-02-01
          2024/1/31 | 2024/2/1
          31/01/2024 | 01/02/2024
          1/31/24 | 2/1/24
          31.01.2024 | 1.2.2024
          31 Jan 2024 | 1-FEB-24
          "January 31, 2024" | Feb 1st 2024
          2024-01-31T00:00:00Z | 2024-02-01 02:00+02:00
          1/31/2024 12:00 AM | 2/1/2024 0:00
          """)
  void datesBecomeDays(String first, String second) {
    Column days =
        with("id,t / a," + first + " / b," + second + " / c," + first + " / d," + second)
            .covariates()
            .column("t");
    assertThat(days.kind()).isEqualTo(Column.Kind.DATE);
    assertThat(days.numbers()).containsExactly(19753, 19754, 19753, 19754);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          id,x / a,1 / b,2 / c,3 => lacks 1 id of
          id,x / a,1 / b,2 / c,3 / D,4 => Is 'd' the same as 'D'?
          id,x / p,1 / q,2 / r,3 / s,4 => Spell each unit's id alike
          id,x / a,1 / b,2 / c,3 / d,4 / b,5 => line 6, column 'id': duplicate id 'b'
          x / 1 / 2 / 3 => it has 3 rows
          x / 1 / 2 => --transpose
          id,x / d,1 / b, / c,3 / a,4 => line 3, column 'x': the value of unit 'b' is missing
          id,x / a,1 / b,2 / c,None / d,4 => --drop-incomplete
          id,x / a,1 / b,2 / c,ca. 3 / d,4 => line 4, column 'x': 'ca. 3' is not a number
          id,x / a,1 / b,2 / c,Inf / d,4 => 'Inf' is not a number
          id;x / a;1,234 / b;2 / c;3 / d;4 => --decimal
          id,x / a,4.522 / b,5.101 / c,"4,5" / d,6.125 => '4.522' may be
          id;x / a;1,5 / b;2.5 / c;3,5 / d;4 => '2.5' has another decimal mark
          id,t / a,01/02/2024 / b,02/03/2024 / c,01/01/2024 / d,05/06/2024 => --date-order
          id,t / a,2024-01-31 / b,2024-02-30 / c,2024-03-01 / d,2024-03-02 => '2024-02-30' is not a date
          a,1 / b,2 / c,3 / d,4 => Add a header
          """)
  void refusalsNameThePlaceAndTheFix(String text, String message) {
    assertThat(refusalOf(text)).contains("covariates.csv", message);
  }

  @Test
  void flagsSettleWhatIsAmbiguous() {
    settings.dateOrder = InputSettings.DateOrder.MDY;
    settings.decimal = InputSettings.Decimal.COMMA;
    Dataset data =
        with("id;t;x / a;01/02/1970;1,234 / b;01/03/1970;2 / c;01/05/1970;9 / d;01/01/1970;4");
    assertThat(data.covariates().column("t").numbers()).containsExactly(1, 2, 4, 0);
    assertThat(data.covariates().column("x").numbers()).startsWith(1.234);
  }

  @Test
  void serialDatesBecomeDaysInAColumnNamedAsDates() {
    Dataset data =
        with(
            "id,start_date,income / a,45322,45322 / b,45323,50000 / c,45322,61000 / d,45324,30000");
    assertThat(data.covariates().column("start_date").numbers())
        .containsExactly(19753, 19754, 19753, 19755);
    assertThat(data.covariates().column("income").numbers()).startsWith(45322);
    assertThat(notes(data)).contains("serial dates");
  }

  @Test
  void theIdsMayBeACovariate() {
    settings.formula = "~ year";
    settings.covariates = file("covariates.csv", "year,x / 2003,1 / 2001,2 / 2002,4");
    Dataset data = read("id,oak,elm / 2001,1,2 / 2002,3,0 / 2003,0,5");
    assertThat(data.covariates().column("year").numbers()).containsExactly(2001, 2002, 2003);
  }

  @Test
  void aQuotationInUnquotedTabsStaysText() {
    settings.formula = "~ 1";
    Dataset data = with("id→said / a→\"Yes\" twice / b→\"No / c→maybe / d→5\" tall");
    assertThat(data.covariates().column("said").texts())
        .containsExactly("\"Yes\" twice", "\"No", "maybe", "5\" tall");
  }

  @Test
  void onlyUsedColumnsMustBeSound() {
    settings.formula = "~ factor(dose)";
    Dataset data = with("id,dose,x,y / a,1,NA,1 / b,1,2,2 / c,1,3,oops / d,3+,4,4");
    assertThat(data.design().terms()).containsExactly("(Intercept)", "factor(dose)3+");
  }

  @Test
  void incompleteUnitsAreDroppedWithTheirCountsAndLevels() {
    settings.dropIncomplete = true;
    settings.formula = "~ x";
    Dataset data = with("id,x,unused / d,4,NA / b,N/A,1 / a,1,1");
    assertThat(summary(data)).isEqualTo("[a, d] [oak, elm] [[1, 2], [2, 2]]");
    assertThat(data.design().value(1, 1)).isEqualTo(4);
    assertThat(notes(data)).contains("no row here: 'c'", "missing value: 'b'");
  }

  @Test
  void unitsAbsentFromALongTableMayBeEmpty() {
    settings.covariates = file("covariates.csv", "id,x / a,1 / b,2 / c,4");
    String counts = "id,item / c,tea / a,tea / a,jam";
    assertThat(notes(read(counts))).contains("left out 1 row with no counts: 'b'");
    settings.absentAsEmpty = true;
    assertThat(summary(read(counts))).isEqualTo("[a, b, c] [tea, jam] [[1, 1], [0, 0], [1, 0]]");
  }

  @Test
  void oddColumnsAndLevelsArePointedOut() {
    Dataset data =
        with(
            "id,soil,year,code / a,Clay,2020,k1 / b,clay,2020,k2 / c,sand,2020,k3 / d,sand,2020,k4");
    assertThat(notes(data))
        .contains(
            "'Clay' and 'clay' differ only in case",
            "'year', which is constant",
            "'code', which looks like ids");
    assertThat(data.describe())
        .anyMatch(line -> line.endsWith("soil: 3 levels: 'clay', 'Clay', 'sand'"));
  }

  @Test
  void oneTableMayHoldCountsAndCovariates() {
    String table = "plot,soil,x,sp1,sp2 / a,clay,1.5,1,2 / b,sand,2,3,0 / c,clay,4,0,5";
    String expected = "[a, b, c] [sp1, sp2] [[1, 2], [3, 0], [0, 5]]";
    for (String columns : List.of("sp*", "sp1:sp2")) {
      settings.countColumns = List.of(columns);
      assertThat(summary(read(table))).isEqualTo(expected);
      assertThat(read(table).design().terms()).containsExactly("(Intercept)", "soilsand", "x");
    }
    settings.countColumns = List.of();
    settings.formula = "~ x";
    assertThat(refusal(table)).contains("--covariate-columns");
    settings.covariateColumns = List.of("soil", "x");
    assertThat(summary(read(table))).isEqualTo(expected);
    settings.formula = null;
    settings.covariateColumns = List.of("x");
    assertThat(read("id,word,x / a,p,1 / b,p,5 / a,q,1").design().value(1, 1)).isEqualTo(5);
    assertThat(refusal("id,word,x / a,p,1 / b,p,5 / a,q,2"))
        .contains("line 4", "one value for each unit");
  }

  @Test
  void aWorkbookKeepsDatesPaddedIdsAndTruths() throws IOException {
    settings.covariates = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(settings.covariates);
        Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("About").value(0, 0, "A survey");
      Worksheet sheet = book.newWorksheet("Plots");
      List<String> header = List.of("id", "day", "wet");
      for (int i = 0; i < 3; i++) {
        sheet.value(0, i, header.get(i));
        sheet.value(i + 1, 0, 9 - i);
        sheet.style(i + 1, 0).format("000").set();
        sheet.value(i + 1, 1, LocalDate.ofEpochDay(20_000 + i));
        sheet.style(i + 1, 1).format("dd/mm/yyyy").set();
        sheet.value(i + 1, 2, i == 1);
      }
    }
    Dataset data = read("id,oak,elm / 007,1,2 / 008,3,0 / 009,0,5");
    assertThat(data.design().terms()).containsExactly("(Intercept)", "day", "wetTRUE");
    assertThat(data.covariates().column("day").numbers()).containsExactly(20_002, 20_001, 20_000);
    settings.covariateSheet = "Plot";
    assertThat(refusal(COUNTS)).contains("'About', 'Plots'");
  }

  @Test
  void newUnitsAreTypedAsTheFittedOnesWere() {
    DesignCoding coding = with("id,depth / a,10 / b,deep / c,deep / d,top").coding();
    settings.covariates = file("new.csv", "depth / 10 / 10");
    NewUnits units = new DatasetReader(settings).readNewUnits(null, coding);
    assertThat(units.covariates().column("depth").texts()).containsExactly("10", "10");
    settings.covariates = file("new.csv", "depth / top / deep / 10");
    units = new DatasetReader(settings).readNewUnits(null, coding);
    assertThat(coding.apply(units.covariates(), null).value(0, 2)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void theLocaleChangesNothing(String tag) {
    String covariates =
        "ID,x,day / a,1234.5,1 APRIL 2024 / b,2,3 april 2024 / c,0.5,9 April 2024 / d,7,2 April 2024";
    List<String> expected = with(covariates).describe();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(with(covariates).describe())
          .isEqualTo(expected)
          .anyMatch(line -> line.contains("0.5 to 1234.5"));
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void saysWhenNumbersThatMayBeACovariateAreTakenForIds() {
    String numbered = "id,oak,elm / 1,1,2 / 2,3,0 / 3,0,5 / 4,2,2";
    settings.covariates = file("covariates.csv", "x,rank / 1.5,3 / 2.5,1 / 0.5,2 / 7,4");
    assertThat(read(numbered).notes()).anyMatch(note -> note.contains("'rank' for the units' ids"));
    settings.covariateIdColumn = InputSettings.NO_COLUMN;
    Dataset followed = read(numbered);
    assertThat(followed.covariates().column("x").numbers()).containsExactly(1.5, 2.5, 0.5, 7);
    assertThat(followed.design().terms()).contains("rank");
  }
}
