package dev.covlda.io.internal.task;

import dev.covlda.Design;
import dev.covlda.Warning;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.Extrapolation;
import dev.covlda.io.internal.analysis.PredictionFiles;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.store.FitFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What predicting and placing share: the checks of new units, and the folder for their tables. */
public abstract class NewUnitWork {
  public final Notices notices;
  final OpenFit fit;
  final GivenUnits given;
  final long seed;

  NewUnitWork(OpenFit fit, GivenUnits given) {
    this.fit = fit;
    this.given = given;
    seed = fit.seed;
    notices = fit.notices.fresh();
    if (fit.result().facts().partial()) {
      notices.warn(
          Warning.Kind.PARTIAL,
          "The fit is partial, so these predictions rest on fewer draws than planned.");
    }
    given.units().notes().forEach(notices::note);
    given.require(fit.stored.coding());
    Extrapolation.warnings(fit.stored.coding(), fit.stored.covariates(), given.covariates())
        .forEach(text -> notices.warn(Warning.Kind.EXTRAPOLATION, text));
  }

  /** Codes the units as the fitted ones were. */
  final Design code(int @Nullable [] totals) {
    Design design = fit.stored.coding().apply(given.covariates(), totals);
    Extrapolation.newLevels(fit.result().design(), design).forEach(notices::note);
    return design;
  }

  public final List<String> unitNames() {
    return given.covariates().unitNames();
  }

  /** Refuses the folder of a fit, whose tables have the same names. */
  public static void requireNoFit(Path folder) {
    if (Files.exists(folder.resolve(FitFile.NAME))) {
      throw new InputException(
          folder + " holds a fit, whose tables would be replaced. Choose another --out.");
    }
  }

  public final void save(Path path, boolean overwrite) {
    requireNoFit(path);
    try (OutputFolder folder =
        OutputFolder.claim(path, overwrite, PredictionFiles.NAMES, given.files())) {
      folder.remove(PredictionFiles.NAMES);
      write(folder.path());
    }
  }

  abstract void write(Path folder);
}
