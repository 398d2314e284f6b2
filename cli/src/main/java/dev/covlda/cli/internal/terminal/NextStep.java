package dev.covlda.cli.internal.terminal;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one command that does what a fit's first warnings ask. */
public final class NextStep {
  private static final Set<Warning.Kind> MISFITS =
      Set.of(
          Warning.Kind.GROUPS,
          Warning.Kind.SPACE,
          Warning.Kind.TIME,
          Warning.Kind.TOTALS,
          Warning.Kind.CLUMPS);

  private NextStep() {}

  /** A model that does not fit is mended in a new folder, before any is run for longer. */
  public static Optional<String> after(List<Concern> warnings, Path folder) {
    String again = "covlda fit --settings " + quoted(folder.resolve("run.json")) + " ";
    String mended =
        remedies(warnings.stream().filter(warning -> MISFITS.contains(warning.kind())))
            .map(Remedy::forCommand)
            .distinct()
            .collect(Collectors.joining(" "));
    if (!mended.isEmpty()) {
      Path whole = folder.toAbsolutePath().normalize();
      Path named = whole.endsWith(folder) ? folder : whole;
      return Optional.of(again + mended + " --out " + quoted(Path.of(named + "-mended")));
    }
    return remedies(warnings.stream())
        .filter(Remedy.Longer.class::isInstance)
        .map(remedy -> ((Remedy.Longer) remedy).length().forCommand())
        .findFirst()
        .map(length -> again + length + " --resume --out " + quoted(folder));
  }

  private static Stream<Remedy> remedies(Stream<Concern> warnings) {
    return warnings
        .flatMap(warning -> warning.parts().stream())
        .filter(Remedy.class::isInstance)
        .map(Remedy.class::cast)
        .flatMap(
            remedy ->
                remedy instanceof Remedy.Together all ? all.parts().stream() : Stream.of(remedy));
  }

  private static String quoted(Path path) {
    String text = path.toString();
    return text.matches("[\\w./-]+") ? text : Remedy.quoted(text);
  }
}
