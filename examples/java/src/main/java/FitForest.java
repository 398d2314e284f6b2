import dev.covlda.CovariateLda;
import dev.covlda.Estimate;
import dev.covlda.Interval;
import dev.covlda.Posterior;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import dev.covlda.io.FittedModel;
import dev.covlda.io.Fitter;
import dev.covlda.io.Prediction;
import dev.covlda.io.UnitTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;

/**
 * Begins a fit of the example forest, interrupts it, resumes it, saves it, reopens it and predicts.
 * Its arguments are the folder of the data and a new folder for the results.
 */
public final class FitForest {
  private FitForest() {}

  public static void main(String[] arguments) {
    Path forest = Path.of(arguments[0]);
    Path results = Path.of(arguments[1]);
    Data data =
        new DataReader()
            .covariates(forest.resolve("covariates.csv"))
            .formula("~ elevation + moisture + history")
            .read(forest.resolve("counts.csv"));

    fitUntilInterrupted(data, results);

    try (FittedModel fit = new Fitter(model().build()).resume(data, results)) {
      fit.save(results);
    }

    try (FittedModel fit = FittedModel.open(results)) {
      fit.warnings().forEach(warning -> System.err.println(warning.kind() + ": " + warning));
      printEffects(fit.posterior());
      printPredictions(fit);
    }
  }

  private static CovariateLda.Builder model() {
    return CovariateLda.builder().clusters(4).seed(1).warmup(100).draws(100);
  }

  /** The listener stands in for whatever stops your program, such as a user or an executor. */
  private static void fitUntilInterrupted(Data data, Path results) {
    Thread fitting = Thread.currentThread();
    CovariateLda lda =
        model()
            .onProgress(
                progress -> {
                  if (progress.phase().contains("sampling")) {
                    fitting.interrupt();
                  }
                })
            .build();
    try {
      new Fitter(lda).fit(data, results).close();
    } catch (CancellationException stopped) {
      // The thread stays marked as interrupted, which would stop the next fit too.
      Thread.interrupted();
      System.out.println("interrupted, with a checkpoint in " + results);
    }
  }

  private static void printEffects(Posterior posterior) {
    for (int cluster = 0; cluster < posterior.clusters(); cluster++) {
      Estimate effect = posterior.coefficient(cluster, "elevation");
      Interval interval = effect.interval(0.95);
      System.out.printf(
          Locale.ROOT,
          "cluster %d: %.4f a metre (%.4f to %.4f)%n",
          cluster + 1,
          effect.mean(),
          interval.lower(),
          interval.upper());
    }
  }

  private static void printPredictions(FittedModel fit) {
    UnitTable plots =
        UnitTable.named(List.of("valley", "ridge"))
            .with("elevation", new double[] {400, 500})
            .with("moisture", new double[] {35, 20})
            .with("history", List.of("logged", "logged"));
    Prediction prediction = fit.predict(plots);
    for (int plot = 0; plot < plots.unitNames().size(); plot++) {
      System.out.print("trees in the " + plots.unitNames().get(plot) + " plot, by cluster:");
      for (double trees : prediction.abundance(plot)) {
        System.out.printf(Locale.ROOT, " %.2f", trees);
      }
      System.out.println();
    }
  }
}
