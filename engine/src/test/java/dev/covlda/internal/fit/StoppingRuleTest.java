package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.summary.MadeUpFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StoppingRuleTest {
  private final RunStore store = new MemoryRunStore();

  /** They are independent, so their effective size is about their number. */
  private static Draws draws(int length) {
    return new MadeUpFit(4, length, 0.1).result().draws();
  }

  private StoppingRule rule(String settings) {
    return new StoppingRule(TestSpecs.settings("draws=500 " + settings), store);
  }

  @Test
  void goodDrawsEndTheRun() {
    assertThat(rule("until-ess=400").extend(draws(500))).isFalse();
    assertThat(rule("until-ess=400").target()).isEqualTo(500);
  }

  @Test
  void aRunAtMostDoublesAndRemembersIt() {
    assertThat(rule("until-ess=100000").extend(draws(500))).isTrue();
    assertThat(rule("until-ess=100000").target()).isEqualTo(1000);
    assertThat(rule("until-ess=100000 max-draws=700").target()).isEqualTo(700);
    assertThat(rule("until-ess=0").target()).isEqualTo(500);
  }

  @Test
  void theLimitEndsTheRun() {
    assertThat(rule("until-ess=100000 max-draws=500").extend(draws(500))).isFalse();
  }

  @Test
  void aParameterBeyondThePapersIsWatchedToo() {
    List<DrawVariable> variables = new ArrayList<>(MadeUpFit.LAYOUT.variables());
    variables.add(DrawVariable.small("added", DrawVariable.Kind.PARAMETER));
    DrawLayout layout = new DrawLayout(variables);
    double[][][] rows = new MadeUpFit(4, 500, 0.1).rows;
    for (double[][] chain : rows) {
      Arrays.setAll(
          chain,
          draw -> DoubleStream.concat(Arrays.stream(chain[draw]), DoubleStream.of(draw)).toArray());
    }
    assertThat(rule("until-ess=400").extend(new MadeUpFit.Rows(layout, rows))).isTrue();
  }

  @Test
  void chainsThatDisagreeGoOn() {
    MadeUpFit fit = new MadeUpFit(4, 500, 0.1);
    Arrays.stream(fit.rows[0]).forEach(row -> row[1] += 0.1);
    assertThat(rule("until-ess=1").extend(fit.result().draws())).isTrue();
  }
}
