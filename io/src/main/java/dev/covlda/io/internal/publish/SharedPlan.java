package dev.covlda.io.internal.publish;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.store.CheckpointFolder;
import dev.covlda.io.internal.store.RunRecord;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What one job did before the chains, for the jobs of all chains. Each of them copies it, and then
 * holds just what it would have made itself. So it resumes, mends and merges without the original.
 */
final class SharedPlan {
  private final CheckpointFolder source;

  /**
   * Checks that a folder holds the finished plan of a run.
   *
   * @throws InputException if it does not, saying why
   */
  SharedPlan(Path folder, RunRecord run) {
    source = new CheckpointFolder(folder);
    if (!source.started()) {
      throw new InputException(
          folder + " holds no plan. Give --plan the --out folder of covlda fit --plan-only.");
    }
    List<String> changes = run.changesSince(source.record());
    if (!changes.isEmpty()) {
      throw new InputException(
          ("the plan in " + folder + " is for another fit: " + String.join("; ", changes))
              + ". Give every job the same data, seed and settings.");
    }
    if (!source.planned()) {
      throw new InputException(
          ("the plan in " + folder + " is unfinished. Wait for its job, or run its command again")
              + " with --resume.");
    }
  }

  /** Spools go first, so that a copy that was cut short has no checkpoint without its spools. */
  void copyTo(CheckpointFolder target) {
    copy("*.spool", target.path());
    copy("*.checkpoint", target.path());
  }

  private void copy(String glob, Path target) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(source.path(), glob)) {
      for (Path file : files) {
        if (!CheckpointFolder.ofChain(file)) {
          AtomicFile.write(target.resolve(file.getFileName()), copy -> copyFile(file, copy));
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", source.path(), e);
    }
  }

  /** Files.copy would carry over the permissions of a plan that was made read-only. */
  private static void copyFile(Path file, Path copy) throws IOException {
    try (var bytes = Files.newOutputStream(copy)) {
      Files.copy(file, bytes);
    }
  }
}
