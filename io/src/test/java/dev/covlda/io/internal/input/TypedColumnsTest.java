package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.Design;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Covariates whose file states their kinds, levels and contrasts. */
class TypedColumnsTest extends InputFiles {
  private static final String SOIL =
      "{'name':'soil','kind':'factor','values':['clay','sand','NA','sand'],";
  private static final String LEVELS = "'levels':['sand','NA','clay']";

  private void give(String column) {
    String ids = "{'name':'id','kind':'text','values':['gutA','gutB','skinA','skinB']}";
    String json = "{'covlda_columns':1,'columns':[" + ids + "," + column + "]}";
    settings.covariates = file("columns", json.replace('\'', '"'));
  }

  private Dataset fit(String formula, String column) {
    settings.formula = formula;
    give(column);
    return read(GUT_CSV);
  }

  private Design predict(Dataset fitted, String values) {
    give("{'name':'soil','kind':'text','values':[" + values + "]}");
    DesignCoding coding = DesignCoding.fromJson(fitted.coding().toJson());
    return coding.apply(new DatasetReader(settings).readNewUnits(null, coding).covariates(), null);
  }

  private static double[] term(Design design, int term) {
    return IntStream.range(0, design.units()).mapToDouble(u -> design.value(u, term)).toArray();
  }

  @Test
  void levelsKeepTheirOrderAndUnusedOnesAreDropped() {
    Dataset data = fit("~ soil", SOIL + "'levels':['peat','sand','NA','clay']}");
    assertThat(data.design().terms()).containsExactly("(Intercept)", "soilNA", "soilclay");
    assertThat(data.coding().levels("soil")).containsExactly("sand", "NA", "clay");
    assertThat(term(predict(data, "'NA','NA','clay','NA'"), 2)).containsExactly(0, 0, 1, 0);
    assertThatThrownBy(() -> predict(data, "'peat','NA','NA','NA'"))
        .hasMessageContaining("unknown level 'peat'");
  }

  @Test
  void orderedFactorGivesTrendsAndCanBeCompared() {
    String column = SOIL + LEVELS + ",'ordered':true}";
    assertThat(fit("~ soil", column).design().terms()).endsWith("soil.L", "soil.Q");
    assertThat(term(fit("~ I(soil > 'sand')", column).design(), 1)).containsExactly(1, 0, 1, 0);
  }

  @Test
  void contrastsAreUsedAndStored() {
    String column = SOIL + LEVELS + ",'contrasts':{'1':[1,0,-1],'2':[0,1,-1]}}";
    Dataset data = fit("~ soil", column);
    assertThat(data.design().terms()).endsWith("soil1", "soil2");
    assertThat(term(data.design(), 1)).containsExactly(-1, 1, 0, 1);
    assertThat(term(predict(data, "'NA','clay','clay','NA'"), 2)).containsExactly(1, -1, -1, 1);
    assertThat(fit("~ 0 + soil", column).design().terms()).startsWith("soilsand");
  }

  @Test
  void randomColumnsRoundTrip() {
    Random random = new Random(8);
    for (int trial = 0; trial < 20; trial++) {
      double[] depths = random.doubles(4).map(x -> (x - 0.5) * Math.exp(60 * x - 30)).toArray();
      List<String> levels = new ArrayList<>(List.of("NA", "007", "1,5", "种"));
      Collections.shuffle(levels, random);
      List<String> soils = new ArrayList<>(levels);
      Collections.shuffle(soils, random);
      Dataset data =
          fit(
              "~ soil",
              ("{'name':'depth','kind':'number','values':" + Arrays.toString(depths) + "},")
                  + ("{'name':'soil','kind':'factor','values':['" + String.join("','", soils))
                  + ("'],'levels':['" + String.join("','", levels) + "']}"));
      assertThat(data.covariates().column("depth").numbers()).containsExactly(depths);
      assertThat(data.covariates().column("soil").texts()).isEqualTo(soils);
      assertThat(data.coding().levels("soil")).isEqualTo(levels);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedClearly() throws IOException {
    give(SOIL + LEVELS + ",'ordered':false,'contrasts':{'1':[1,0,-1]}}");
    assertSurvivesDamage(file("counts.csv", GUT_CSV), folder.resolve("columns"));
  }

  @Test
  void groupsMayBeNew() {
    Dataset data = fit("~ (1 | soil)", SOIL + LEVELS + "}");
    assertThat(predict(data, "'peat','peat','clay','clay'").randomTerms().get(0).levels())
        .containsExactlyInAnyOrder("peat", "clay");
  }

  @Test
  void kindsAreNotGuessed() {
    Dataset numbers =
        fit("~ date", "{'name':'date','kind':'number','values':[4e4,40001.5,4e4,4e4]}");
    assertThat(term(numbers.design(), 1)).containsExactly(4e4, 40001.5, 4e4, 4e4);
    String words = "{'name':'wet','kind':'factor','values':['true','false','true','true'],";
    assertThat(fit("~ wet", words + "'levels':['true','false']}").design().terms())
        .endsWith("wetfalse");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'name':'soil','kind':'text','values':['a']}|as many values as the first",
        "{'name':'soil','kind':'text','values':[[],1,2,3]}|must be a list of texts",
        "{'name':'soil','kind':'word','values':[1,2,3,4]}|the kind must be",
        "{'name':'soil','kind':'number','values':[1,null,3,4]}|row 2, column 'soil'",
        SOIL + "'levels':['sand','NA']}|value 1, 'clay', is not among",
        SOIL + "'levels':['sand','sand ']}|'sand' is listed twice",
        SOIL + LEVELS + ",'contrasts':{'1':[1,0]}}|one number for each level",
        SOIL + "'levels':['peat','sand','NA','clay'],'contrasts':{'1':[1,0,0,2]}}|have only",
        SOIL + "|line 1"
      })
  void faultsAreNamed(String column, String message) {
    settings.formula = "~ soil";
    give(column);
    assertThat(refusal(GUT_CSV)).contains(message);
  }
}
