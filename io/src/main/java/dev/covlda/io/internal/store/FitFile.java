package dev.covlda.io.internal.store;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** fit.h5, and the file of the same format without draws that a running fit keeps its data in. */
public final class FitFile {
  public static final String NAME = "fit.h5";
  public static final int VERSION = 2;

  private static final String VERSION_ATTRIBUTE = "covlda_format_version";

  private FitFile() {}

  /**
   * Opens a fit's folder, or its fit.h5. A running or interrupted fit is read from its checkpoints,
   * and its facts say that it is partial.
   *
   * @throws InputException if there is no fit, it has no draw yet, or it is damaged
   */
  public static StoredFit open(Path path) {
    if (Files.isRegularFile(path)) {
      return read(path);
    }
    CheckpointFolder checkpoints = new CheckpointFolder(path);
    Path file = path.resolve(NAME);
    if (checkpoints.started() && (checkpoints.unfinished() || !Files.exists(file))) {
      Optional<StoredFit> partial = checkpoints.open();
      if (partial.isPresent()) {
        return partial.get();
      }
    }
    if (Files.exists(file)) {
      return read(file);
    }
    throw new InputException(
        checkpoints.started()
            ? "the fit in "
                + path
                + " is partial, and has saved no draws yet. Wait for it, or run the same fit"
                + " command with --resume."
            : path + " holds no fit. Give the --out folder of covlda fit.");
  }

  /** Writes a fit to a file, atomically. */
  public static void write(Path path, StoredFit fit) {
    FitResult result = fit.result();
    Hdf5Writer.write(
        path,
        attributes(),
        moreDatasets(result),
        file -> {
          Hdf5Writer.Group own = describe(file, fit.record(), fit.coding());
          own.text("facts", FactsJson.write(result.facts()).indented());
          own.text("variables", VariablesJson.write(result));
          DataGroups.write(file, result.counts(), result.design(), fit.covariates());
          new PosteriorWriter(file, result).write();
        });
  }

  /** A large variable has a group, with four dimensions, of its own. So has the likelihood. */
  private static int moreDatasets(FitResult result) {
    return 2 * result.draws().layout().variables().size() + 6 * (result.snapshots().size() + 1);
  }

  static void writeData(Path path, Dataset data, RunRecord record) {
    Hdf5Writer.write(
        path,
        attributes(),
        file -> {
          describe(file, record, data.coding());
          DataGroups.write(file, data.counts(), data.design(), data.covariates());
        });
  }

  private static Map<String, Object> attributes() {
    return Map.of(
        VERSION_ATTRIBUTE,
        VERSION,
        "inference_library",
        "covlda",
        "inference_library_version",
        Versions.covlda());
  }

  private static Hdf5Writer.Group describe(Hdf5Writer file, RunRecord record, DesignCoding coding) {
    Hdf5Writer.Group group = file.group("covlda");
    group.text("record", record.toJson());
    group.text("coding", coding.toJson());
    return group;
  }

  private static StoredFit read(Path path) {
    Hdf5Reader file = new Hdf5Reader(path);
    try {
      RunRecord record = readRecord(file, path);
      Dataset data = readData(file, record);
      FitResult result =
          file.checked(
              () ->
                  PosteriorReader.read(
                      file,
                      format(file, path),
                      record.settings(),
                      data.counts(),
                      data.design(),
                      FactsJson.read(Json.parse(file.text("covlda/facts")))));
      return new StoredFit(
          result, data.covariates(), data.coding(), record, List.of(), file::close);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static int format(Hdf5Reader file, Path path) {
    if (!(file.attribute(VERSION_ATTRIBUTE) instanceof Integer version)) {
      throw new InputException(path + " was not written by covlda fit.");
    }
    Versions.requireReadable(path, version, VERSION);
    return version;
  }

  static RunRecord readRecord(Hdf5Reader file, Path path) {
    format(file, path);
    return file.checked(() -> RunRecord.fromJson(file.text("covlda/record")));
  }

  static Dataset readData(Hdf5Reader file, RunRecord record) {
    return file.checked(
        () -> {
          Counts counts = DataGroups.readCounts(file);
          return new Dataset(
              counts,
              DataGroups.readDesign(file),
              DataGroups.readCovariates(file, counts.unitNames()),
              DesignCoding.fromJson(file.text("covlda/coding")),
              record.notes(),
              record.checksums());
        });
  }
}
