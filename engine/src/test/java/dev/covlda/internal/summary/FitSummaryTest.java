package dev.covlda.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.ThinnedDraws;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.Test;

/** Each bound on a mean or quantile is over five standard errors: under 1e-6 false failures. */
class FitSummaryTest {
  private final MadeUpFit fit = new MadeUpFit(4, 1000, 0.1);

  @Test
  void summarisesAHealthyFitWithoutWarnings() {
    FitSummary summary = FitSummary.of(fit.result(), 0.95);

    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.coefficients())
        .extracting(row -> row.cluster(), row -> row.term(), row -> row.posterior().significant())
        .containsExactly(
            tuple(0, "(Intercept)", true),
            tuple(0, "slope", true),
            tuple(1, "(Intercept)", true),
            tuple(1, "slope", false));
    FitSummary.Coefficient slope = summary.coefficients().get(1);
    assertThat(slope.posterior().lower()).isCloseTo(0.5 - 0.196, within(0.025));
    assertThat(slope.posterior().upper()).isCloseTo(0.5 + 0.196, within(0.025));
    assertThat(slope.rateRatio()).isCloseTo(Math.exp(0.5), within(0.015));
    assertThat(summary.dispersion()).isCloseTo(4, within(0.01));
    assertThat(summary.clusters().get(1).topCategories()).containsExactly("ash", "elm", "oak");
    assertThat(summary.clusters().get(0).relevantCategories()).containsExactly("oak");
  }

  @Test
  void explainsRhatByHowTheChainsStarted() {
    for (double[] row : fit.rows[2]) {
      row[3] += 1;
    }
    assertThat(warnings().get(0)).contains("R-hat", "slope in cluster 2", "--until-ess 400");

    fit.settings.independentStarts(true);
    assertThat(warnings().get(0)).contains("R-hat", "different clusters");
  }

  @Test
  void noticesADriftingLikelihood() {
    for (double[][] chain : fit.rows) {
      IntStream.range(0, chain.length).forEach(draw -> chain[draw][6] += draw);
    }
    onlyWarning().contains("log-likelihood", "--until-ess 400");
  }

  @Test
  void reportsAFrozenChainAsFrozenEvenWhenRhatIsUndefined() {
    for (double[] row : fit.rows[1]) {
      row[1] = 0.5;
    }
    assertThat(warnings().get(0)).contains("frozen in chain 2:", "slope in cluster 1");

    for (double[][] chain : fit.rows) {
      for (double[] row : chain) {
        row[1] = 0.5;
      }
    }
    onlyWarning().contains("frozen in chains 1, 2, 3 and 4:");
  }

  @Test
  void asksForMoreDraws() {
    assertThat(warnings(new MadeUpFit(2, 100, 0.1)))
        .anyMatch(warning -> warning.contains("--until-ess 400"));
    assertThat(warnings(new MadeUpFit(2, 1, 0.1)))
        .singleElement()
        .asString()
        .contains("too few draws");
  }

  @Test
  void suggestsThinningAChainThatWouldGrowLong() {
    for (double[][] chain : fit.rows) {
      for (int draw = 1; draw < chain.length; draw++) {
        chain[draw][3] += 0.999 * chain[draw - 1][3];
      }
    }
    onlyWarning().contains("R-hat", "--thin");
  }

  @Test
  void judgesEachClusterByItself() {
    assertThat(standings()).containsExactly(Standing.SOUND, Standing.SOUND);
    fit.clusters.set(
        0, new RunFacts.Cluster(0.7, 0, 0.9, new RunFacts.Survival(4, 2, List.of(2, 2))));
    for (double[] row : fit.rows[2]) {
      row[3] += 1;
    }
    assertThat(standings()).containsExactly(Standing.CONTESTED, Standing.UNSETTLED);
  }

  private List<Standing> standings() {
    FitSummary summary = FitSummary.of(fit.result(), 0.95);
    return List.of(Standing.of(fit.result(), summary, 0), Standing.of(fit.result(), summary, 1));
  }

  @Test
  void namesUnstableAndNearlyEmptyClusters() {
    fit.clusters.set(1, new RunFacts.Cluster(0.3, 0, 0.5));
    onlyWarning().startsWith("Unstable: cluster 2 ");

    fit.clusters.set(1, new RunFacts.Cluster(0.001, 0, null));
    onlyWarning().startsWith("Nearly empty: cluster 2 ");
  }

  @Test
  void noticesADispersionAtItsBound() {
    FitSummary summary = FitSummary.of(fit.result(), 0.95);
    assertThat(summary.parameters(fit.result().settings())).containsAll(summary.dispersions());
    fit.settings.maxDispersion(5);
    onlyWarning().contains("--max-dispersion");
    assertThat(summary.parameters(fit.result().settings()))
        .doesNotContainAnyElementsOf(summary.dispersions());
  }

  @Test
  void questionsTheNumberOfClustersOnlyIfItWasChosen() {
    fit.stickBreaking = new RunFacts.StickBreaking(List.of(0.7, 0.3), List.of(2, 5, 3), 2, 2);
    onlyWarning().contains("from 2 to 5", "covlda select");

    fit.settings.maxClusters(2);
    assertThat(warnings()).hasSize(2).first().asString().contains("reached --max-clusters (2)");

    fit.settings.clusters(2);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void saysHowToFinishAPartialFit() {
    fit.partial = true;
    onlyWarning().contains("partial", "--resume");
  }

  @Test
  void thinsEvenlyToALimit() {
    Draws thinned = ThinnedDraws.atMost(fit.result().draws(), 1500);

    assertThat(thinned.length()).isEqualTo(334);
    assertThat(thinned.column(1)[3][333]).isEqualTo(fit.rows[3][999][1]);
  }

  private List<String> warnings() {
    return warnings(fit);
  }

  /** Whatever a test provokes must also have a kind, and advise an embedder of no flag. */
  private static List<String> warnings(MadeUpFit made) {
    List<Concern> all = FitSummary.of(made.result(), 0.95).warnings();
    for (Concern each : all) {
      assertThat(each.kind()).isNotEqualTo(Warning.Kind.OTHER);
      assertThat(each.forBuilder().message()).doesNotContain("--", "covlda ");
    }
    return all.stream().map(Concern::forCommand).toList();
  }

  private AbstractStringAssert<?> onlyWarning() {
    return assertThat(warnings()).singleElement().asString();
  }
}
