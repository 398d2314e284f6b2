package dev.covlda.io;

import dev.covlda.Warning;
import dev.covlda.io.internal.task.Placing;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The counts of new units, divided among a fit's clusters. Units are numbered from 0. */
public final class Placement {
  private final Placing work;

  Placement(Placing work) {
    this.work = work;
  }

  /** Returns the units' names, in order. */
  public List<String> unitNames() {
    return work.unitNames();
  }

  /** Returns a unit's mean number of tokens in each cluster. */
  public double[] abundance(int unit) {
    return work.means().abundanceOf(Objects.checkIndex(unit, work.counts.units()));
  }

  /** Returns a unit's mean proportions of the clusters; for an empty unit, the expected ones. */
  public double[] proportions(int unit) {
    return work.means().proportionsOf(unit, work.counts.unitTotal(unit));
  }

  /** Returns reasons to distrust it, such as categories that the fit does not know. */
  public List<Warning> warnings() {
    return work.notices.warnings();
  }

  /** Returns what was assumed or left out. */
  public List<String> notes() {
    return work.notices.notes();
  }

  /**
   * Writes the tables of {@code covlda predict --counts}.
   *
   * @throws InputException if the folder holds a fit, or such tables
   */
  public void save(Path folder) {
    save(folder, /* overwrite= */ false);
  }

  /** Writes the tables, and may replace earlier predictions. */
  public void save(Path folder, boolean overwrite) {
    work.save(folder, overwrite);
  }
}
