package dev.covlda.internal.checks;

import dev.covlda.Clumps;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.Totals;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Words what the checks found. */
final class Advice {
  private Advice() {}

  static Finding likeness(Suspect suspect, Evidence evidence) {
    String units =
        switch (suspect.kind()) {
          case GROUPS -> "Units with the same ";
          case TIME -> "Units that are close in time by ";
          default -> "Units that are neighbours by ";
        };
    Concern warning =
        Concern.of(
            Warning.Kind.valueOf(suspect.kind().name()),
            (units + suspect.label() + " are more alike than the model allows")
                + (" (leftover correlation " + rounded(evidence.size()) + "). ")
                + "Intervals may be too narrow, and effects may look significant when they are not."
                + (" Add " + suspect.term() + " to the formula."));
    return new Finding(
        suspect.kind(), suspect.columns(), evidence.size(), evidence.z(), suspect.term(), warning);
  }

  static Finding totalSpread(Settings settings, Evidence evidence) {
    String reason = "they vary " + rounded(evidence.size()) + " times as much as it expects";
    return totals(settings, evidence, reason);
  }

  static Finding sharedRise(Settings settings, Evidence evidence) {
    String reason =
        ("a unit's clusters rise and fall together, " + rounded(evidence.size()))
            + " times as far as independent ones would";
    return totals(settings, evidence, reason);
  }

  private static Finding totals(Settings settings, Evidence evidence, String reason) {
    Remedy remedy = withItsNeeds(settings, Remedy.set(Settings.TOTALS, Totals.SEPARATE));
    Concern warning =
        Concern.of(
            Warning.Kind.TOTALS,
            ("The model cannot reproduce the units' totals: " + reason + ". ")
                + "This can distort slopes, compositions and predicted counts. Fit again with ",
            remedy,
            ".");
    return new Finding(
        Finding.Kind.TOTALS,
        List.of(),
        evidence.size(),
        evidence.z(),
        remedy.forCommand(),
        warning);
  }

  static Finding clumps(Settings settings, Evidence evidence) {
    Remedy remedy = withItsNeeds(settings, Remedy.set(Settings.CLUMPS, Clumps.PER_CATEGORY));
    Concern warning =
        Concern.of(
            Warning.Kind.CLUMPS,
            ("Single counts vary at least "
                    + rounded(evidence.size())
                    + " times as much as the model")
                + " allows, as they do when tokens arrive in clumps or there are too few clusters."
                + " Clusters may be spent on this noise, and compositions look surer than they are."
                + " Fit again with ",
            remedy,
            ".");
    return new Finding(
        Finding.Kind.CLUMPS,
        List.of(),
        evidence.size(),
        evidence.z(),
        remedy.forCommand(),
        warning);
  }

  /** Both remedies need the joint method and the blocked kernel. */
  private static Remedy withItsNeeds(Settings settings, Remedy remedy) {
    List<Remedy> all = new ArrayList<>(List.of(remedy));
    if (settings.get(Settings.METHOD) != Method.JOINT) {
      all.add(Remedy.set(Settings.METHOD, Method.JOINT));
    }
    if (settings.get(Settings.KERNEL) != Kernel.BLOCKED) {
      all.add(Remedy.set(Settings.KERNEL, Kernel.BLOCKED));
    }
    return new Remedy.Together(List.copyOf(all));
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, value < 1 ? "%.2f" : "%.1f", value);
  }
}
