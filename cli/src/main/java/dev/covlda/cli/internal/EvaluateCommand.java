package dev.covlda.cli.internal;

import dev.covlda.Counts;
import dev.covlda.Warning;
import dev.covlda.cli.internal.options.Flags;
import dev.covlda.cli.internal.options.FoldOptions;
import dev.covlda.cli.internal.options.ReadingOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.Categories;
import dev.covlda.internal.summary.Coherence;
import dev.covlda.io.FittedModel;
import dev.covlda.io.InputException;
import dev.covlda.io.Score;
import dev.covlda.io.internal.analysis.CompositionTable;
import dev.covlda.io.internal.analysis.Matching;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.task.Scored;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The evaluate command. */
@Command(
    name = "evaluate",
    sortOptions = false,
    description =
        "Scores a fit by coherence, on held-out tokens and by cross-validation, or another tool's"
            + " clusters by coherence.")
public final class EvaluateCommand implements Runnable {
  private static final int MOST_TOP = 100;

  @Parameters(paramLabel = "DIR", arity = "0..1", description = "The folder of a fit.")
  private @Nullable Path fitFolder;

  @Option(
      names = "--counts",
      paramLabel = "FILE",
      description = "The table in which coherence is counted. Default: the fitted one.")
  private @Nullable Path countsPath;

  @Option(
      names = "--held-out",
      paramLabel = "FILE",
      description = "Tokens of the fitted units that were kept out of the fit.")
  private @Nullable Path heldOutPath;

  @Option(
      names = "--composition",
      paramLabel = "FILE",
      description =
          "Score this table of categories by clusters (or its transpose) in place of a fit.")
  private @Nullable Path compositionPath;

  @Option(
      names = "--top",
      paramLabel = "M",
      description = "The categories of each cluster that coherence uses. Default: 5.")
  private int top = Coherence.TOP_CATEGORIES;

  @Option(names = "--json", description = "Print the scores as one JSON object.")
  private boolean json;

  @Mixin private FoldOptions folds;
  @Mixin private ReadingOptions reading;
  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    if (top < 2 || top > MOST_TOP) {
      throw new InputException("--top must be from 2 to " + MOST_TOP + ", not " + top);
    }
    if (compositionPath != null && heldOutPath != null) {
      throw new InputException("--held-out scores a fit. Leave it out, or --composition.");
    }
    if (folds.wanted() && compositionPath != null) {
      throw new InputException("--folds scores a fit. Leave it out, or --composition.");
    }
    if (compositionPath != null && countsPath != null) {
      Matching counts = read(countsPath);
      CompositionTable table = readComposition(compositionPath, counts.file().counts());
      print(table, counts.toCategories(table.categories()), null, null);
    } else if (fitFolder != null) {
      try (FittedModel fit = Fits.open(fitFolder, terminal)) {
        evaluate(fitFolder, fit.threads(threads.count()));
      }
    } else {
      throw new InputException(
          "Name the folder of a fit, or give both --composition and --counts.");
    }
  }

  private void evaluate(Path folder, FittedModel model) {
    FitResult fit = Inside.of(model).result();
    if (fit.facts().whole() != null && countsPath == null) {
      terminal.warn(Scored.sampleAlone(fit.counts(), "Coherence without --counts"));
    }
    CompositionTable table =
        compositionPath == null
            ? CompositionTable.of(fit)
            : readComposition(compositionPath, fit.counts());
    Matching counts =
        countsPath == null ? Matching.of(folder, fit.counts(), this::unmatched) : read(countsPath);
    print(
        table,
        counts.toCategories(table.categories()),
        heldOutPath == null ? null : model.score(Flags.reader(reading).readCounts(heldOutPath)),
        folds.wanted() ? crossValidate(model) : null);
  }

  private FoldScores crossValidate(FittedModel fit) {
    try (ProgressDisplay progress = terminal.progress()) {
      Score score = folds.run(fit.onProgress(progress));
      return new FoldScores(Inside.of(fit).seed, Objects.requireNonNull(Inside.of(score).byFold()));
    }
  }

  private void unmatched(String warning) {
    terminal.warn(Concern.of(Warning.Kind.UNMATCHED, warning));
  }

  private CompositionTable readComposition(Path path, Counts counts) {
    return CompositionTable.of(reading.reader().readNumbers(path), counts.categoryNames());
  }

  private Matching read(Path path) {
    CountsFile file = reading.reader().readCounts(path);
    file.notes().forEach(terminal::note);
    return new Matching(path.toString(), file, this::unmatched);
  }

  private void print(
      CompositionTable table, Counts counts, @Nullable Score score, @Nullable FoldScores refits) {
    double[] coherence = Coherence.of(counts, table.weights(), top);
    double sum = Arrays.stream(coherence).sum();
    if (json) {
      Json scores = new Json().put("coherence", sum).put("coherence_by_cluster", coherence);
      if (score != null) {
        scores.put("held_out", score.value()).put("held_out_se", score.standardError());
        scores.put("held_out_tokens", score.size());
      }
      if (refits != null) {
        scores.put("cross_validation", refits.json());
      }
      terminal.result(scores.toString());
      return;
    }
    TextTable rows = new TextTable("cluster", "coherence", "<top categories");
    for (int cluster = 0; cluster < coherence.length; cluster++) {
      int[] best = Categories.top(table.weights()[cluster], top);
      rows.row(
          table.clusters().get(cluster),
          TextTable.format("%.4f", coherence[cluster]),
          String.join(", ", Names.select(table.categories(), best)));
    }
    terminal.result(rows);
    terminal.result("");
    terminal.result("Coherence: " + TextTable.format("%.4f", sum) + " (sum over clusters)");
    if (score != null) {
      terminal.result(
          ("Held-out score: " + TextTable.format("%.4f", score.value()) + " (standard error ")
              + (TextTable.format("%.4f", score.standardError()) + ", ")
              + (Names.amount(score.size(), "token") + ")"));
    }
    if (refits != null) {
      refits.print(terminal);
    }
  }
}
