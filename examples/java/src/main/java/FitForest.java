import dev.covlda.CovariateLda;
import dev.covlda.Estimate;
import dev.covlda.Interval;
import dev.covlda.Posterior;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import java.nio.file.Path;
import java.util.Locale;

/** Fits the example forest and prints the effect of elevation. Its argument is the data folder. */
public final class FitForest {
  private FitForest() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    Data data =
        new DataReader()
            .covariates(folder.resolve("covariates.csv"))
            .formula("~ elevation + moisture + history")
            .read(folder.resolve("counts.csv"));

    Posterior fit =
        CovariateLda.builder().clusters(4).seed(1).build().fit(data.counts(), data.design());

    fit.warnings().forEach(System.err::println);
    for (int cluster = 0; cluster < fit.clusters(); cluster++) {
      Estimate effect = fit.coefficient(cluster, "elevation");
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
}
