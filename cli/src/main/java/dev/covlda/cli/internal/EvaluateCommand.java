package dev.covlda.cli.internal;

import dev.covlda.Counts;
import dev.covlda.cli.internal.options.FoldOptions;
import dev.covlda.cli.internal.options.ReadingOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.Categories;
import dev.covlda.internal.summary.Coherence;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.CompositionTable;
import dev.covlda.io.internal.analysis.Matching;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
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
      try (StoredFit stored = FitFile.open(fitFolder)) {
        stored.fileWarnings().forEach(terminal::warn);
        evaluate(fitFolder, stored);
      }
    } else {
      throw new InputException(
          "Name the folder of a fit, or give both --composition and --counts.");
    }
  }

  private void evaluate(Path folder, StoredFit stored) {
    FitResult fit = stored.result();
    if (fit.facts().whole() != null && (countsPath == null || heldOutPath != null)) {
      terminal.warn(
          ("This fit ran on Spark and keeps a sample of "
                  + Names.amount(fit.counts().units(), "unit"))
              + ". The held-out score covers those alone, as does coherence without --counts.");
    }
    CompositionTable table =
        compositionPath == null
            ? CompositionTable.of(fit)
            : readComposition(compositionPath, fit.counts());
    Matching counts =
        countsPath == null ? Matching.of(folder, fit.counts(), terminal::warn) : read(countsPath);
    print(
        table,
        counts.toCategories(table.categories()),
        heldOutPath == null ? null : score(fit, heldOutPath),
        folds.wanted() ? Refits.run(stored, folds, threads.count(), terminal) : null);
  }

  private HeldOutScore score(FitResult fit, Path path) {
    Counts heldOut = read(path).toTable(fit.counts());
    HeldOutScore score = HeldOutScore.of(fit.counts(), fit.means(), heldOut);
    if (score.scoredTokens() == 0) {
      throw new InputException(
          path + " has no token whose unit and category both hold tokens in the fit.");
    }
    Counts fitted = fit.counts();
    if (heldOut.cells() == fitted.cells()
        && IntStream.range(0, fitted.units())
            .allMatch(unit -> heldOut.unitTotal(unit) == fitted.unitTotal(unit))) {
      terminal.warn(
          path
              + " looks like the counts that were fitted, whose score flatters the model."
              + " covlda select makes proper splits.");
    }
    long unscored = heldOut.tokens() - score.scoredTokens();
    if (unscored > 0) {
      terminal.note(
          "Left out "
              + Names.amount(unscored, "token")
              + " whose unit or category is empty in the fit.");
    }
    return score;
  }

  private CompositionTable readComposition(Path path, Counts counts) {
    return CompositionTable.of(reading.reader().readNumbers(path), counts.categoryNames());
  }

  private Matching read(Path path) {
    CountsFile file = reading.reader().readCounts(path);
    file.notes().forEach(terminal::note);
    return new Matching(path, file, terminal::warn);
  }

  private void print(
      CompositionTable table,
      Counts counts,
      @Nullable HeldOutScore score,
      @Nullable Refits refits) {
    double[] coherence = Coherence.of(counts, table.weights(), top);
    double sum = Arrays.stream(coherence).sum();
    if (json) {
      Json scores = new Json().put("coherence", sum).put("coherence_by_cluster", coherence);
      if (score != null) {
        scores.put("held_out", score.mean()).put("held_out_se", score.standardError());
        scores.put("held_out_tokens", score.scoredTokens());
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
          ("Held-out score: " + TextTable.format("%.4f", score.mean()) + " (standard error ")
              + (TextTable.format("%.4f", score.standardError()) + ", ")
              + (Names.amount(score.scoredTokens(), "token") + ")"));
    }
    if (refits != null) {
      refits.print(terminal);
    }
  }
}
