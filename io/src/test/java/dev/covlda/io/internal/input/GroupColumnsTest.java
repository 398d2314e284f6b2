package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns of groups, as they are read from files. */
class GroupColumnsTest extends InputFiles {
  private void groups(String... ids) {
    settings.formula = "~ (1 | g)";
    settings.covariates =
        file(
            "groups.csv",
            "sample,g / gutA,%s / gutB,%s / skinA,%s / skinB,%s".formatted((Object[]) ids));
  }

  @ParameterizedTest
  @ValueSource(strings = {"7 8 9", "7 8 9b", "07 7 8", "912345678901234567 912345678901234568 3"})
  void idsOfAnyFormNameGroups(String text) {
    String[] ids = text.split(" ");
    groups(ids[0], ids[1], ids[2], ids[0]);
    assertThat(read(GUT_CSV).design().randomTerms().get(0).levels()).containsExactly(ids);
  }

  @Test
  void aMissingGroupIsRefusedOrDropped() {
    groups("a", "NA", "b", "a");
    assertThat(refusal(GUT_CSV)).contains("'gutB' is missing", "--drop-incomplete");
    settings.dropIncomplete = true;
    assertThat(read(GUT_CSV).design().randomTerms().get(0).units()).isEqualTo(3);
  }

  @Test
  void newUnitsMayHaveNewGroups() {
    groups("1", "1", "2", "2");
    Dataset data = read(GUT_CSV);
    settings.covariates = file("new.csv", "g / 2 / 5");
    CovariateTable table =
        new DatasetReader(settings).readNewUnits(null, data.coding()).covariates();
    assertThat(data.coding().apply(table, null).randomTerms().get(0).levels())
        .isEqualTo(List.of("2", "5"));
  }
}
