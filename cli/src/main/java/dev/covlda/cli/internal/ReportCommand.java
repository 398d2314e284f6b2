package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.ReportOptions;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.FittedModel;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.report.HeldOutCurve;
import dev.covlda.io.internal.report.Report;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.task.OpenFit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Writes a fit's report.html again, with names, maps or the held-out curve.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ReportCommand implements Runnable {
  @Parameters(
      paramLabel = "DIR",
      description = "The fit's folder or its fit.h5; or a folder of select, for its curve alone.")
  private Path source;

  @Mixin private ReportOptions options;
  @Mixin private LevelOptions level;

  @Option(
      names = "--out",
      paramLabel = "FILE.html",
      description = "Write the page here. Default: report.html in DIR, which is replaced.")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace the file of --out if it exists.")
  private boolean overwrite;

  @Mixin private Terminal terminal;

  @Override
  public void run() {
    Path folder = Files.isRegularFile(source) ? source.resolveSibling("") : source;
    Path page = out == null ? folder.resolve(Report.NAME) : checked(out);
    if (HeldOutCurve.isIn(source) && !options.needsFit() && !holdsFit(source)) {
      Report.writeHeldOut(HeldOutCurve.read(source), options.title(), page);
    } else {
      try (FittedModel fit = Fits.open(source, terminal)) {
        OpenFit open = Inside.of(fit);
        open.report = options.read(folder, open.stored.covariates(), fit.posterior().clusters());
        fit.level(level.orElse(open.level())).saveReport(page);
      }
    }
    terminal.result(page.toString());
  }

  private static boolean holdsFit(Path folder) {
    return Files.exists(folder.resolve(FitFile.NAME))
        || Files.exists(folder.resolve("checkpoints"));
  }

  /** The ending keeps a slip from replacing data or results, and lets a browser open the file. */
  private Path checked(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".html") || Files.isDirectory(file)) {
      throw new InputException("--out takes a file whose name ends in .html, not " + file + ".");
    }
    if (Files.exists(file) && !overwrite) {
      throw new InputException(
          file + " exists. Choose another --out, or add --overwrite to replace it.");
    }
    if (!Files.isDirectory(file.toAbsolutePath().resolveSibling(""))) {
      throw new InputException("the folder of " + file + " does not exist. Create it first.");
    }
    return file;
  }
}
