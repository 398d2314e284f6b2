package dev.covlda.io;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.predict.Selection.Row;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.task.Compared;
import dev.covlda.io.internal.task.Openers;
import java.nio.file.Path;
import java.util.List;

/** Numbers of clusters, compared by the mean log probability of held-out tokens or cells. */
public final class Selection {
  static {
    Openers.register(Selection.class, selection -> selection.compared);
  }

  private final Compared compared;

  Selection(Compared compared) {
    this.compared = compared;
  }

  /** Returns the numbers that were tried, from the smallest. */
  public List<Integer> clusters() {
    return compared.candidates();
  }

  /** Returns the fewest clusters whose score is within two standard errors of the best. */
  public int recommended() {
    return compared.selection().recommended();
  }

  /** Returns the number with the highest score. */
  public int best() {
    return compared.selection().best();
  }

  /** Returns the score of one of the {@link #clusters}. */
  public double score(int clusters) {
    return row(clusters).score();
  }

  /** Returns the standard error of that score. */
  public double standardError(int clusters) {
    return row(clusters).error();
  }

  /** Returns the standard error of its difference from the best, which is far smaller. */
  public double differenceError(int clusters) {
    return row(clusters).differenceError();
  }

  private Row row(int clusters) {
    int index = clusters().indexOf(clusters);
    if (index < 0) {
      throw new IllegalArgumentException(clusters + " is not among " + clusters());
    }
    return compared.selection().rows().get(index);
  }

  /** Returns a warning if the recommended number is the first or the last that was tried. */
  public List<Warning> warnings() {
    return compared.warnings().stream().map(Concern::forBuilder).toList();
  }

  /**
   * Writes the files of {@code covlda select}.
   *
   * @throws InputException if the folder holds such files
   */
  public void save(Path folder) {
    save(folder, /* overwrite= */ false);
  }

  /** Writes the files, and may replace earlier ones. */
  public void save(Path folder, boolean overwrite) {
    try (OutputFolder claimed =
        OutputFolder.claim(folder, overwrite, Compared.NAMES, compared.input().files())) {
      compared.write(claimed);
    }
  }
}
