package dev.covlda.internal.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Clumps;
import dev.covlda.CovariateLda;
import dev.covlda.Model;
import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RemedyTest {
  @Test
  void everySettingIsAdvisedAsAMethodThatTheBuilderHas() {
    List<String> methods =
        Arrays.stream(CovariateLda.Builder.class.getMethods())
            .map(method -> method.getName() + "()")
            .toList();
    for (Setting<?> setting : Settings.declared()) {
      assertThat(methods).contains(Remedy.change(setting).forBuilder());
    }
  }

  @Test
  void valuesAreSpeltForEachReader() {
    spelt(
        Remedy.set(Settings.CLUMPS, Clumps.PER_CATEGORY),
        "--clumps per-category",
        "clumps(Clumps.PER_CATEGORY)");
    spelt(Remedy.set(Settings.CLUSTERS, Optional.of(3)), "--clusters 3", "clusters(3)");
    spelt(Remedy.set(Settings.KEEP_ALL_DRAWS, true), "--keep-all-draws", "keepAllDraws(true)");
    spelt(Remedy.extend(Settings.UNTIL_ESS, 400), "--resume and --until-ess 400", "untilEss(400)");
    Settings robust = new Settings(Map.of()).with(Settings.MODEL, Model.ROBUST);
    spelt(
        Remedy.set(Settings.PRIOR_VARIANCE, robust.get(Settings.PRIOR_VARIANCE)),
        "--prior-variance auto",
        "learnPriorVariance()");
  }

  @Test
  void aFormulaIsQuotedSoThatItCanBePasted() {
    spelt(
        new Remedy.Formula("~ `it's` + I(a == \"b\")"),
        "--formula '~ `it'\\''s` + I(a == \"b\")'",
        "formula(\"~ `it's` + I(a == \\\"b\\\")\")");
  }

  private static void spelt(Remedy remedy, String flags, String methods) {
    assertThat(remedy.forCommand()).isEqualTo(flags);
    assertThat(remedy.forBuilder()).isEqualTo(methods);
  }
}
