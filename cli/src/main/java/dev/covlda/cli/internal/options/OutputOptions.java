package dev.covlda.cli.internal.options;

import dev.covlda.io.internal.output.OutputFolder;
import java.nio.file.Path;
import java.util.Collection;
import picocli.CommandLine.Option;

/** The flags of a command that writes a folder. */
public final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for the results.")
  private Path path;

  @Option(names = "--overwrite", description = "Replace results that the folder already holds.")
  private boolean overwrite;

  public Path path() {
    return path;
  }

  public boolean overwrite() {
    return overwrite;
  }

  /** See {@link OutputFolder#claim}. */
  public OutputFolder claim(Collection<String> results, Collection<Path> inputs) {
    return OutputFolder.claim(path, overwrite, results, inputs);
  }
}
