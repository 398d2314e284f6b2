package dev.covlda.io.internal.task;

import dev.covlda.Counts;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.predict.CrossValidation;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How well a fit predicts what it has not seen.
 *
 * @param size the tokens or the units that were scored
 * @param byFold null unless the fit was cross-validated
 */
public record Scored(
    double value, double error, long size, Notices notices, @Nullable CrossValidation byFold) {

  /** Scores tokens of the fitted units that were kept out of the fit. */
  public static Scored heldOut(OpenFit fit, GivenUnits given) {
    Notices notices = fit.notices.fresh();
    given.units().notes().forEach(notices::note);
    Counts fitted = fit.result().counts();
    if (fit.result().facts().whole() != null) {
      notices.warn(sampleAlone(fitted, "The held-out score"));
    }
    Counts heldOut = given.matching(notices).toTable(fitted);
    HeldOutScore score = HeldOutScore.of(fitted, fit.result().means(), heldOut);
    if (score.scoredTokens() == 0) {
      throw new InputException(
          given.source() + " has no token whose unit and category both hold tokens in the fit.");
    }
    if (heldOut.cells() == fitted.cells()
        && IntStream.range(0, fitted.units())
            .allMatch(unit -> heldOut.unitTotal(unit) == fitted.unitTotal(unit))) {
      notices.warn(
          Warning.Kind.MISLEADING_SCORE,
          given.source()
              + " looks like the counts that were fitted, whose score flatters the model. ",
          Remedy.SELECT,
          " makes proper splits.");
    }
    long unscored = heldOut.tokens() - score.scoredTokens();
    if (unscored > 0) {
      notices.note(
          "Left out "
              + Names.amount(unscored, "token")
              + " whose unit or category is empty in the fit.");
    }
    return new Scored(score.mean(), score.standardError(), score.scoredTokens(), notices, null);
  }

  /** Warns that a score of a fit that was spread over machines has only some of its units. */
  public static Concern sampleAlone(Counts sample, String score) {
    return Concern.of(
        Warning.Kind.MISLEADING_SCORE,
        ("This fit ran on Spark and keeps a sample of " + Names.amount(sample.units(), "unit"))
            + (". " + score + " covers those alone."));
  }
}
