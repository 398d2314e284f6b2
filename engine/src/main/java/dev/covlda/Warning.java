package dev.covlda;

/**
 * A reason to distrust a result.
 *
 * @param kind what is wrong, for a program to test
 * @param message whole sentences that say what to do next. Their wording may change between
 *     releases, and they quote the data's names, so escape them for display.
 */
public record Warning(Kind kind, String message) {

  /** What is wrong. Later releases may add kinds. Files spell TOO_FEW_DRAWS as too-few-draws. */
  public enum Kind {
    /** The fit is still running, or was stopped early. */
    PARTIAL,
    /** There are too few draws to judge convergence or to trust an interval. */
    TOO_FEW_DRAWS,
    /** A parameter has stopped moving. */
    FROZEN,
    /** The chains, or the halves of one, disagree. */
    HIGH_RHAT,
    /** An effective sample size is small. */
    LOW_ESS,
    /** The data may hold more clusters than were tried. */
    CLUSTER_LIMIT,
    /** Another number of clusters may do as well. */
    CLUSTER_NUMBER,
    /** A cluster holds almost no tokens. */
    EMPTY_CLUSTER,
    /** Other starts found other clusters. */
    UNSTABLE,
    /** The dispersion is held by its upper bound. */
    DISPERSION_BOUND,
    /** Units of one group are more alike than the model allows. */
    GROUPS,
    /** Neighbours are more alike than the model allows. */
    SPACE,
    /** Units that are close in time are more alike than the model allows. */
    TIME,
    /** The model cannot reproduce the units' totals. */
    TOTALS,
    /** Single counts vary more than the model allows. */
    CLUMPS,
    /** The method is known to be biased. */
    BIASED_METHOD,
    /** The slower scalar loops ran. */
    SCALAR_LOOPS,
    /** A prediction reaches beyond what the fit has seen. */
    EXTRAPOLATION,
    /** Units or categories were left out, or matched to the fit's by position. */
    UNMATCHED,
    /** A score does not mean what it seems to. */
    MISLEADING_SCORE,
    /** A checkpoint was damaged, or another process had left the folder in use. */
    FILES,
    /** Anything else. A later release may give such a warning a kind of its own. */
    OTHER
  }

  /** Returns the message. */
  @Override
  public String toString() {
    return message;
  }
}
