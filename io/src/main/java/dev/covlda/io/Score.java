package dev.covlda.io;

import dev.covlda.Warning;
import dev.covlda.io.internal.task.Openers;
import dev.covlda.io.internal.task.Scored;
import java.util.List;

/** How well a fit predicts what it has not seen. Higher is better. */
public final class Score {
  static {
    Openers.register(Score.class, score -> score.scored);
  }

  private final Scored scored;

  Score(Scored scored) {
    this.scored = scored;
  }

  /** Returns the score, which the method that gave it defines. */
  public double value() {
    return scored.value();
  }

  /** Returns its standard error, with the units taken as independent. */
  public double standardError() {
    return scored.error();
  }

  /** Returns the number of tokens that were scored, or of units after cross-validation. */
  public long size() {
    return scored.size();
  }

  /** Returns reasons to distrust the score. */
  public List<Warning> warnings() {
    return scored.notices().warnings();
  }

  /** Returns what was assumed or left out. */
  public List<String> notes() {
    return scored.notices().notes();
  }

  @Override
  public String toString() {
    return "Score[value=" + value() + ", standardError=" + standardError() + "]";
  }
}
