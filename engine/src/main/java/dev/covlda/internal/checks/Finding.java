package dev.covlda.internal.checks;

import dev.covlda.internal.advice.Concern;
import java.util.List;

/**
 * A check that a fit failed.
 *
 * @param columns the covariates that the check was about, if any
 * @param size a correlation, or for totals and clumps the observed spread over the model's
 * @param z how many standard errors the size lies from what the model would give
 * @param remedy a term for the formula, or for totals and clumps some flags
 */
public record Finding(
    Kind kind, List<String> columns, double size, double z, String remedy, Concern warning) {

  /** What was wrong. run.json holds these names. */
  public enum Kind {
    GROUPS,
    SPACE,
    TIME,
    TOTALS,
    CLUMPS;

    /** Returns whether the remedy is a term for the formula. */
    public boolean needsTerm() {
      return this != TOTALS && this != CLUMPS;
    }
  }

  /** Returns this finding with another sentence at the end of its warning. */
  public Finding adding(Object... sentence) {
    return new Finding(kind, columns, size, z, remedy, warning.adding(" ").adding(sentence));
  }
}
