package dev.covlda.internal.advice;

import dev.covlda.Warning;
import dev.covlda.internal.settings.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A warning that is not yet worded for its reader.
 *
 * <pre>{@code
 * Concern.of(Kind.TOTALS, "The totals do not fit. Fit again with ", Remedy.set(TOTALS, SEPARATE), ".");
 * }</pre>
 *
 * @param parts of whole sentences: remedies, and other objects that stand as they print. They quote
 *     users' names, so escape them for display.
 */
public record Concern(Warning.Kind kind, List<Object> parts) {

  /** A fault in the run comes first. There is no use in running a wrong model for longer. */
  private static final List<Warning.Kind> FIRST =
      List.of(
          Warning.Kind.PARTIAL,
          Warning.Kind.TOO_FEW_DRAWS,
          Warning.Kind.FROZEN,
          Warning.Kind.GROUPS,
          Warning.Kind.TOTALS,
          Warning.Kind.CLUMPS,
          Warning.Kind.CLUSTER_LIMIT,
          Warning.Kind.CLUSTER_NUMBER,
          Warning.Kind.EMPTY_CLUSTER,
          Warning.Kind.HIGH_RHAT,
          Warning.Kind.LOW_ESS);

  /** Orders concerns by what to do first. Those that ask for terms keep their order. */
  public static List<Concern> byUrgency(List<Concern> concerns) {
    return concerns.stream().sorted(Comparator.comparingInt(Concern::urgency)).toList();
  }

  private int urgency() {
    if (kind == Warning.Kind.SPACE || kind == Warning.Kind.TIME) {
      return FIRST.indexOf(Warning.Kind.GROUPS);
    }
    return FIRST.contains(kind) ? FIRST.indexOf(kind) : FIRST.size();
  }

  public static Concern of(Warning.Kind kind, Object... parts) {
    return new Concern(kind, List.of(parts));
  }

  /** Returns what every user of these settings should be told, before the fit as well as after. */
  public static Optional<Concern> ofMethod(Settings settings) {
    if (!settings.approach().biased()) {
      return Optional.empty();
    }
    return Optional.of(
        of(
            Warning.Kind.BIASED_METHOD,
            Remedy.set(Settings.METHOD, settings.get(Settings.METHOD)),
            " is biased, and only for reproducing the paper: see docs/model.md."));
  }

  /** Returns this concern with more parts at its end. */
  public Concern adding(Object... more) {
    return new Concern(kind, Stream.concat(parts.stream(), Arrays.stream(more)).toList());
  }

  /** Returns the text that advises flags. */
  public String forCommand() {
    return worded(Remedy::forCommand);
  }

  /** Returns the warning that advises methods. */
  public Warning forBuilder() {
    return new Warning(kind, worded(Remedy::forBuilder));
  }

  private String worded(Function<Remedy, String> wording) {
    return parts.stream()
        .map(part -> part instanceof Remedy remedy ? wording.apply(remedy) : part.toString())
        .collect(Collectors.joining());
  }
}
