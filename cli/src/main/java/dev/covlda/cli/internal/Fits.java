package dev.covlda.cli.internal;

import dev.covlda.Warning;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.FittedModel;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.task.Notices;
import java.nio.file.Path;

/** Opens fits for commands, which show warnings and notes as they arise. */
final class Fits {
  private Fits() {}

  /** Shows what is wrong with the fit's files. Its other warnings are for the command to choose. */
  static FittedModel open(Path path, Terminal terminal) {
    FittedModel fit = FittedModel.open(path);
    Notices notices = Inside.of(fit).notices;
    notices.concerns().stream()
        .filter(each -> each.kind() == Warning.Kind.FILES)
        .forEach(terminal::warn);
    notices.showWith(terminal::warn, terminal::note);
    return fit;
  }
}
