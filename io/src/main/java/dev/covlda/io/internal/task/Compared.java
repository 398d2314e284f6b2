package dev.covlda.io.internal.task;

import dev.covlda.HeldOut;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.predict.Selection;
import dev.covlda.internal.predict.TokenSplit;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.AutomaticRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.analysis.SelectionFile;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.store.SettingsJson;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;

/** Numbers of clusters that have been compared by held-out score, and how. */
public record Compared(
    Selection selection, Input input, Settings settings, int splits, double holdOut) {
  private static final String RECORD = "select.json";

  /** The files that it writes. */
  public static final List<String> NAMES = List.of(RECORD, SelectionFile.NAME);

  public static Compared run(
      ConfiguredLda lda, Input input, Collection<Integer> numbers, int splits, double holdOut) {
    List<Integer> candidates = List.copyOf(new TreeSet<>(numbers));
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException("clusters must list at least one number");
    }
    Dataset data = input.data();
    IntFunction<Settings> with =
        number ->
            AutomaticRun.withFixedLength(
                lda.settings().with(Settings.CLUSTERS, Optional.of(number)));
    Settings largest = with.apply(candidates.get(candidates.size() - 1));
    Fit.check(data.counts(), data.design(), largest);
    Series series = new Series(lda.listener(), (long) splits * candidates.size());
    Selection selection =
        Selection.run(
            candidates,
            splits,
            (number, split) -> {
              long before = (long) split * candidates.size() + candidates.indexOf(number);
              String phase = Names.amount(number, "cluster") + ", split " + (split + 1);
              RunControl control =
                  RunControl.inMemory(lda.threads(), series.of(before, phase), lda.cancelled());
              return score(data, with.apply(number), holdOut, split, control);
            });
    return new Compared(selection, input, largest, splits, holdOut);
  }

  private static HeldOutScore score(
      Dataset data, Settings settings, double holdOut, int split, RunControl control) {
    if (settings.get(Settings.HELD_OUT) == HeldOut.CELLS) {
      return Fit.scoreCells(data.counts(), data.design(), settings, holdOut, split, control);
    }
    TokenSplit parts = TokenSplit.of(data.counts(), holdOut, settings.get(Settings.SEED), split);
    Means means = Fit.inMemory(parts.training(), data.design(), settings, control).means();
    return HeldOutScore.of(parts.training(), means, parts.heldOut());
  }

  public List<Integer> candidates() {
    return selection.rows().stream().map(Selection.Row::clusters).toList();
  }

  public List<Concern> warnings() {
    List<Integer> tried = candidates();
    int chosen = selection.recommended();
    if (tried.size() > 1 && chosen == tried.get(tried.size() - 1)) {
      return List.of(
          Concern.of(
              Warning.Kind.CLUSTER_LIMIT,
              ("The score is still rising at " + chosen + " clusters. Try more, or stop where the")
                  + " gains become too small to matter."));
    }
    if (tried.size() > 1 && chosen == tried.get(0) && chosen > 1) {
      return List.of(
          Concern.of(
              Warning.Kind.CLUSTER_NUMBER,
              "The smallest number tried is enough. Fewer clusters may do as well."));
    }
    return List.of();
  }

  public void write(OutputFolder folder) {
    Json record =
        new Json()
            .put("format_version", 1)
            .put("covlda", Versions.covlda())
            .put("recommended", selection.recommended())
            .put("best", selection.best())
            .put("splits", splits)
            .put("hold_out", holdOut)
            .put("formula", input.data().coding().formula())
            .put("settings", SettingsJson.write(settings).put("clusters", candidates()))
            .put("checksums", input.data().checksums());
    folder.remove(NAMES);
    SelectionFile.write(selection, folder.resolve(SelectionFile.NAME));
    AtomicFile.writeText(folder.resolve(RECORD), out -> out.write(record.indented()));
  }
}
