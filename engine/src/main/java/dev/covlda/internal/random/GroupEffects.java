package dev.covlda.internal.random;

import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.NewtonLine;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import java.util.function.IntConsumer;

/** Independent levels, each with its own Metropolis-Hastings step from a Newton proposal. */
final class GroupEffects extends TermEffects {
  GroupEffects(TermLayout term, Regression regression, Scaling scaling) {
    super(term, regression, scaling);
  }

  @Override
  void whiten(double[] correlated, double[] out) {
    System.arraycopy(correlated, 0, out, 0, term.levels);
  }

  @Override
  void listWhitening(EntrySink sink) {
    for (int level = 0; level < term.levels; level++) {
      sink.take(level, level, 1);
    }
  }

  @Override
  void colour(double[] independent) {}

  @Override
  void moveLevels(int part, Stage stage, Workspace work) {
    double[] own = values[part];
    double[] change = work.change;
    double[] noise = work.drawNoise(own.length);
    double precision = 1 / (sd[part] * sd[part]);
    double[] roots = work.here.curvature();
    work.likelihood.byLevel(term, 0, own, work.here);
    for (int level = 0; level < own.length; level++) {
      roots[level] = Math.sqrt(roots[level] + precision);
      change[level] =
          (NewtonLine.drift(work.here.gradient()[level] - precision * own[level], roots[level])
                  + noise[level])
              / roots[level];
    }
    work.likelihood.byLevel(term, 1, change, work.there);
    double[] logRatios = work.there.value();
    for (int level = 0; level < own.length; level++) {
      double step = change[level];
      double root = Math.sqrt(work.there.curvature()[level] + precision);
      double back =
          step * root
              + NewtonLine.drift(
                  work.there.gradient()[level] - precision * (own[level] + step), root);
      logRatios[level] +=
          (noise[level] * noise[level] - back * back) / 2
              - work.here.value()[level]
              - precision * step * (own[level] + step / 2);
      roots[level] = root / roots[level];
    }
    work.math.log(roots, roots, own.length);
    for (int level = 0; level < own.length; level++) {
      change[level] =
          logRatios[level] + roots[level] > -work.random.unitExponential() ? change[level] : 0;
      own[level] += change[level];
    }
    work.likelihood.commit(term, 1, change);
  }

  @Override
  void moveShared(long key, Stage stage, Parts parts, IntConsumer settle) {}

  @Override
  double sharedLogDensity() {
    return 0;
  }
}
