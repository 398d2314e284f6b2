package dev.covlda.internal.gibbs;

import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.List;

/**
 * Where totals are separate, the counts say nothing of what all clusters' coefficients have in
 * common. This draws that part from its prior, and the allocation that must follow takes the change
 * out of the units' offsets. It also holds the total's coefficients in the checkpoint.
 */
public record CommonShiftMove(ChainState state) implements Move {
  @Override
  public void step(long key, Stage stage) {
    Regression regression = state.parameters.regression;
    for (int term = 0; term < regression.terms; term++) {
      double sum = 0;
      for (int at = term; at < regression.coefficients.length; at += regression.terms) {
        sum += regression.coefficients[at];
      }
      double noise = stage == Stage.SETTLE ? 0 : state.random.normal();
      double shift =
          noise * Math.sqrt(regression.variances[term] / regression.parts) - sum / regression.parts;
      for (int at = term; at < regression.coefficients.length; at += regression.terms) {
        regression.coefficients[at] += shift;
      }
      state.parameters.commonShift[term] += shift;
    }
  }

  @Override
  public List<Section> sections() {
    Regression total = state.parameters.total;
    return List.of(Section.ofArrays("total", total.coefficients, total.dispersion));
  }
}
