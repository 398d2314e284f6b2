package dev.covlda.cli.internal.terminal;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.internal.summary.Standing;
import dev.covlda.io.internal.analysis.Component;
import dev.covlda.io.internal.input.ShortNames;
import dev.covlda.io.internal.store.StoredFit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A fit's results, as the terminal shows them. */
public final class SummaryView {
  private static final int SHOWN_CATEGORIES = 4;
  private static final int LONGEST_CATEGORY = 40;
  private static final int LONGEST_TERM = 70;

  private static final int LONG_TABLE = 40;

  private final Terminal terminal;
  private final StoredFit fit;
  private final FitResult result;
  private final FitSummary summary;

  public SummaryView(Terminal terminal, StoredFit fit, double level) {
    this.terminal = terminal;
    this.fit = fit;
    result = fit.result();
    summary = fit.summary(level);
  }

  /** Prints the results, and then the warnings that come of them. */
  public void print() {
    print(Integer.MAX_VALUE);
  }

  /** As {@link #print()}, for a fit whose files have just been written: a long table is cut. */
  public void printInBrief() {
    print(LONG_TABLE);
  }

  private void print(int mostRows) {
    printRun();
    RunFacts.StickBreaking stage = result.facts().stickBreaking();
    if (stage != null) {
      printStickBreaking(stage);
    }
    printClusters();
    printEffects();
    printCoefficients(mostRows);
    printOtherParameters();
    printComponents();
    summary.warnings().forEach(terminal::warn);
  }

  private void printRun() {
    Counts counts = result.counts();
    Settings settings = result.settings();
    if (result.facts().partial()) {
      line("This fit is partial: it is still running, or was stopped early.");
    }
    line(
        "Data:    %,d units, %,d categories, %,d tokens",
        result.size().units(), counts.categories(), result.size().tokens());
    if (result.facts().whole() != null) {
      line(
          "         The folder holds a sample of %,d units; the tables of all are in parts.",
          counts.units());
    }
    line(
        "Model:   %s, %s, %s",
        count(result.clusters(), "cluster"),
        Forms.word(result.settings().get(Settings.METHOD)),
        fit.coding().formula());
    List<String> extensions = extensions(settings);
    if (!extensions.isEmpty()) {
      line("         with %s", String.join(", ", extensions));
    }
    Integer chainId = fit.record().chainId();
    line(
        "Draws:   %,d from %s%s, seed %d",
        result.draws().length(),
        chainId == null
            ? (result.draws().chains() == 1 ? "" : "each of ")
                + count(result.draws().chains(), "chain")
            : "chain " + chainId + " of " + settings.get(Settings.CHAINS),
        result.thin() > 1 ? ", one in every " + result.thin() + " iterations" : "",
        settings.get(Settings.SEED));
    RunFacts.Effort effort = result.facts().effort();
    if (effort != null && settings.get(Settings.STARTS).isEmpty()) {
      terminal.result(
          effort.agreeing() == 0
              ? "Starts:  "
                  + effort.starts()
                  + ", which differed and were recombined into these clusters"
              : "Starts:  "
                  + effort.starts()
                  + ", of which "
                  + effort.agreeing()
                  + " found all of these clusters");
      return;
    }
    if (result.starts() == 1) {
      line("Starts:  one, so nothing checks whether another start would find these clusters");
      return;
    }
    line(
        settings.get(Settings.INDEPENDENT_STARTS)
            ? "Starts:  independent (%d in all), so R-hat also compares the clusters that chains found"
            : "Starts:  shared (best of %d), so R-hat checks mixing and stability compares the starts",
        result.starts());
  }

  private static List<String> extensions(Settings settings) {
    List<String> words = new ArrayList<>();
    if (settings.separateTotals()) {
      words.add("separate totals");
    }
    if (settings.clumped()) {
      words.add(settings.plain(Settings.CLUMPS) + " clumps");
    }
    if (settings.get(Settings.PRIOR_VARIANCE).learnt()) {
      words.add("a learnt prior on slopes");
    }
    return words;
  }

  private void printStickBreaking(RunFacts.StickBreaking stage) {
    line("");
    line(
        "Stick-breaking: %s hold %s%% of the tokens; the fit uses %d",
        count(stage.byShare(), "cluster"),
        percent(result.settings().get(Settings.SHARE)),
        stage.chosen());
    TextTable table = new TextTable("rank", "share", "cumulative");
    double cumulative = 0;
    for (int rank = 0; rank < stage.shares().size(); rank++) {
      double share = stage.shares().get(rank);
      cumulative += share;
      table.row(rank + 1, TextTable.format("%.4f", share), TextTable.format("%.4f", cumulative));
    }
    terminal.result(table);
  }

  private void printClusters() {
    TextTable table =
        new TextTable("cluster", "share", "coherence", "stability", "<verdict", "<top categories");
    ShortNames names = new ShortNames(result.counts().categoryNames(), LONGEST_CATEGORY);
    for (FitSummary.Cluster row : summary.clusters()) {
      List<String> top =
          row.topCategories().stream().limit(SHOWN_CATEGORIES).map(names::of).toList();
      table.row(
          row.cluster() + 1,
          row.share(),
          TextTable.format("%.3f", row.coherence()),
          TextTable.format("%.2f", Objects.requireNonNullElse(row.stability(), Double.NaN)),
          Forms.word(Standing.of(result, summary, row.cluster())),
          String.join(", ", top));
    }
    line("");
    terminal.result(table);
  }

  private void printEffects() {
    List<String> sentences = new EffectsView(fit, summary).lines();
    if (!sentences.isEmpty()) {
      line("");
      line("The largest clear effects, with %s%% intervals:", percent(summary.level()));
      sentences.forEach(terminal::result);
    }
  }

  private void printCoefficients(int mostRows) {
    List<FitSummary.Coefficient> all = summary.coefficients();
    List<FitSummary.Coefficient> shown =
        all.size() <= mostRows
            ? all
            : all.stream()
                .filter(
                    row -> row.posterior().significant() && !row.term().equals(Design.INTERCEPT))
                .limit(mostRows / 2)
                .toList();
    TextTable table =
        new TextTable(
            "cluster", "<term", "mean", "sd", "lower", "upper", "", "rate ratio", "R-hat", "ESS");
    ShortNames terms = new ShortNames(result.design().terms(), LONGEST_TERM);
    for (FitSummary.Coefficient row : shown) {
      ParameterSummary posterior = row.posterior();
      table.row(
          row.cluster() + 1,
          terms.of(row.term()),
          posterior.mean(),
          posterior.sd(),
          posterior.lower(),
          posterior.upper(),
          !posterior.significant() ? "" : row.survives() ? "*" : "?",
          row.rateRatio(),
          TextTable.format("%.2f", posterior.rhat()),
          TextTable.format("%.0f", posterior.essBulk()));
    }
    line("");
    terminal.result(table);
    line("* The %s%% credible interval excludes zero.", percent(summary.level()));
    if (shown.stream().anyMatch(row -> row.posterior().significant() && !row.survives())) {
      line("? So does this one, but other starts often lack the cluster or the sign.");
    }
    if (shown.size() < all.size()) {
      line(
          "These are the first %d clear slopes. coefficients.csv has all %,d coefficients.",
          shown.size(), all.size());
    }
  }

  private void printOtherParameters() {
    TextTable table = new TextTable("<parameter", "mean", "lower", "upper", "R-hat", "ESS");
    List<ParameterSummary> dispersions = summary.dispersions();
    for (int index = 0; index < dispersions.size(); index++) {
      addRow(
          table,
          "dispersion" + (dispersions.size() == 1 ? "" : " " + (index + 1)),
          dispersions.get(index));
    }
    ParameterSummary concentration = summary.concentration();
    if (concentration != null) {
      addRow(table, "composition prior", concentration);
    }
    line("");
    terminal.result(table);
  }

  private void printComponents() {
    List<Component> components = Component.all(summary, fit.fieldAxes());
    if (components.isEmpty()) {
      return;
    }
    TextTable table =
        new TextTable("<parameter", "cluster", "mean", "lower", "upper", "R-hat", "ESS");
    for (Component component : components) {
      int cluster = component.parameter().cluster();
      ParameterSummary posterior = component.parameter().posterior();
      table.row(
          ShortNames.cut(component.words(), LONGEST_TERM),
          cluster < 0 ? "" : cluster + 1,
          posterior.mean(),
          posterior.lower(),
          posterior.upper(),
          TextTable.format("%.2f", posterior.rhat()),
          TextTable.format("%.0f", posterior.essBulk()));
    }
    line("");
    terminal.result(table);
  }

  private static void addRow(TextTable table, String name, ParameterSummary posterior) {
    table.row(
        name,
        posterior.mean(),
        posterior.lower(),
        posterior.upper(),
        TextTable.format("%.2f", posterior.rhat()),
        TextTable.format("%.0f", posterior.essBulk()));
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static String percent(double part) {
    return BigDecimal.valueOf(part).movePointRight(2).stripTrailingZeros().toPlainString();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    terminal.result(String.format(Locale.ROOT, format, values));
  }
}
