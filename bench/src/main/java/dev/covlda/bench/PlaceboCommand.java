package dev.covlda.bench;

import dev.covlda.Model;
import dev.covlda.internal.calibrate.Average;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.InOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The placebo study of docs/validation.md. */
@Command(
    name = "placebo",
    sortOptions = false,
    showDefaultValues = true,
    description = "Fits real tables with made-up covariates, and counts the significant slopes.")
final class PlaceboCommand implements Runnable {
  /** Whether a formula has the table's random term. */
  enum Remedy {
    WITHOUT,
    WITH
  }

  @Parameters(paramLabel = "DATA", description = "The folder that holds bci/ and mouse/.")
  private Path data = Path.of("");

  @Option(names = "--tables", split = ",", description = "The tables to study.")
  private List<Placebo.Table> tables = List.of(Placebo.Table.values());

  @Option(names = "--models", split = ",", description = "The models to study.")
  private List<Model> models = List.of(Model.values());

  @Option(names = "--remedy", split = ",", description = "Fit without or with the random term.")
  private List<Remedy> remedies = List.of(Remedy.values());

  @Option(names = "--sets", description = "Draws of the made-up covariates.")
  private int sets = 20;

  @Option(names = "--warmup", description = "In each fit's one chain.")
  private int warmup = 200;

  @Option(names = "--draws", description = "In each fit's one chain.")
  private int draws = 300;

  @Option(names = "--seed", description = "The seed.")
  private long seed = 1;

  @Option(names = "--threads", description = "How many sets run side by side.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Override
  public void run() {
    if (sets < 2 || threads < 1) {
      throw new InputException("--sets must be at least 2, and --threads at least 1.");
    }
    Settings length =
        new Settings(Map.of())
            .with(Settings.CHAINS, 1)
            .with(Settings.WARMUP, warmup)
            .with(Settings.DRAWS, draws);
    System.out.println("Significant slopes, %, with standard errors over " + sets + " sets");
    for (Placebo.Table table : tables) {
      Placebo study = new Placebo(data, table, seed);
      for (Model model : models) {
        for (Remedy remedy : remedies) {
          Settings settings = length.with(Settings.MODEL, model);
          String formula = table.formula(remedy == Remedy.WITH);
          List<Placebo.Shares> results = new ArrayList<>();
          InOrder.run(
              threads,
              sets,
              set -> study.fit(set, formula, settings),
              (shares, set) -> results.add(shares));
          System.out.printf(
              Locale.ROOT,
              "%-6s %-7s %-42s placebo %s  real %s%n",
              Forms.word(table),
              Forms.word(model),
              formula,
              percent(Average.of(results, Placebo.Shares::placebo)),
              percent(Average.of(results, Placebo.Shares::real)));
        }
      }
    }
  }

  private static String percent(Average share) {
    return Double.isNaN(share.mean())
        ? "none"
        : String.format(Locale.ROOT, "%.1f (%.1f)", 100 * share.mean(), 100 * share.error());
  }
}
