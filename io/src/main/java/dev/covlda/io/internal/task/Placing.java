package dev.covlda.io.internal.task;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.predict.FoldIn;
import dev.covlda.internal.result.Means;
import dev.covlda.io.internal.analysis.PredictionFiles;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.output.ResultTables;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Divides new units' counts among a fit's clusters, when they are first wanted. */
public final class Placing extends NewUnitWork {
  public static final int USUAL_ITERATIONS = 400;

  public final Counts counts;
  private final Design design;
  private final int iterations;
  private @Nullable Means means;

  public Placing(OpenFit fit, GivenUnits given, int iterations) {
    super(fit, given);
    this.iterations = checkIterations(iterations);
    counts = given.matching(notices).toCategories(fit.result().counts().categoryNames());
    design = code(DesignCoding.totals(counts));
  }

  public static int checkIterations(int iterations) {
    if (iterations < 2) {
      throw new IllegalArgumentException("iterations must be at least 2, not " + iterations);
    }
    return iterations;
  }

  public synchronized Means means() {
    if (means == null) {
      means = FoldIn.infer(fit.result(), counts, design, seed, iterations, fit.threads);
    }
    return means;
  }

  @Override
  void write(Path folder) {
    ResultTables.abundance(folder.resolve(PredictionFiles.ABUNDANCE), counts, means());
    ResultTables.proportions(folder.resolve(PredictionFiles.PROPORTIONS), counts, means());
  }
}
