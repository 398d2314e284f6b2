package dev.covlda.spark.internal;

import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.AutomaticRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.publish.RunFolder;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import dev.covlda.spark.internal.chain.SparkPlacement;
import dev.covlda.spark.internal.cluster.Rounds;
import dev.covlda.spark.internal.cluster.SharedFolder;
import dev.covlda.spark.internal.input.Source;
import dev.covlda.spark.internal.input.SpreadTable;
import dev.covlda.spark.internal.input.TableReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One fit on Spark, in its locked folder: read, sample, then publish. */
public final class SparkRun implements AutoCloseable {
  private static final int MOST_PARTITIONS = 1_000_000;
  private static final int LEAST_SAMPLE_UNITS = 100;

  /** In the shared folder: the table, which each run writes anew, and the units' saved states. */
  private static final String TABLE = "covlda-work/table";

  private static final String STATES = "covlda-work/states";

  private record Input(SharedFolder shared, SpreadTable table, RunRecord record) {}

  private final Path out;
  private final Request request;
  private final Consumer<String> notes;
  private final Consumer<String> warn;
  private final List<Concern> warnings = new ArrayList<>();
  private final RunFolder folder;
  private @Nullable Input input;

  /** Locks the folder, and changes nothing in it. */
  public SparkRun(Path out, Request request, Consumer<String> notes, Consumer<String> warn) {
    this.out = out;
    this.request = request;
    this.notes = notes;
    this.warn = warn;
    Integer partitions = request.partitions;
    require(
        partitions == null || (partitions >= 1 && partitions <= MOST_PARTITIONS),
        "--partitions must be from 1 to 1000000, not " + partitions);
    require(
        request.sampleUnits >= LEAST_SAMPLE_UNITS,
        "--sample-units must be 100 or more, not " + request.sampleUnits);
    String formula = request.input.formula;
    List<String> random = formula == null ? List.of() : Formula.namedRandomTerms(formula);
    require(
        random.isEmpty(),
        ("Spark cannot fit " + String.join(" or ", random) + ", since a random term ties together")
            + " units on different machines. Use covlda fit, or leave it out of the formula.");
    folder = RunFolder.claim(out, request.resume, request.overwrite, List.of(), warn);
  }

  Optional<RunRecord> resumed() {
    return folder.resumed();
  }

  /** Refuses what needs the whole table on one machine, and turns the Hamiltonian move off. */
  static Settings supported(Settings asked) {
    require(
        asked.get(Settings.CLUSTERS).isPresent(),
        "On Spark, give a number with --clusters. To choose it, run covlda fit or covlda select on a sample of the units.");
    require(!asked.approach().staged(), "Spark runs only --method joint.");
    require(
        asked.get(Settings.KERNEL) == Kernel.BLOCKED,
        "Spark runs only --kernel blocked, under which units are independent.");
    require(
        asked.get(Settings.GRADIENT_MOVES) != GradientMoves.ON,
        "--gradient-moves on needs the whole table on one machine. Leave it out on Spark.");
    Settings fixed = AutomaticRun.withFixedDefaults(asked);
    require(
        fixed.get(Settings.THIN).isPresent() && fixed.get(Settings.STARTS).isPresent(),
        "Spark has no --thin auto or --starts auto. Give numbers, or leave them out.");
    return fixed.with(Settings.GRADIENT_MOVES, GradientMoves.OFF);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }

  /** Reads the tables, and returns the sample that the driver holds. */
  public Dataset read(Source counts, @Nullable Source covariates, Settings asked) {
    Settings settings = supported(asked);
    SharedFolder shared =
        SharedFolder.at(
            counts.spark(),
            Objects.requireNonNullElse(request.shared, "file:" + out.toAbsolutePath()));
    require(
        resumed().isPresent()
            || request.overwrite
            || (shared.resolve(STATES).list().isEmpty() && !UnitTables.exist(shared)),
        shared
            + " holds parts of another fit. Choose another folder, or add --overwrite to replace them.");
    SharedFolder parts = shared.resolve(TABLE);
    parts.remove(name -> true);
    SpreadTable table =
        InputErrors.translated(
            () ->
                new TableReader(counts, covariates, request.input)
                    .read(parts, request.partitions, request.sampleUnits));
    Dataset sample = table.sample();
    sample.notes().forEach(notes);
    notes.accept(
        ("Read " + Names.amount(table.size().tokens(), "token") + " into ")
            + (Names.amount(table.partitions().count(), "partition") + "."));
    Fit.check(sample.counts(), sample.design(), settings);
    Map<String, String> versions = new LinkedHashMap<>(Versions.current());
    versions.put("spark", counts.spark().version());
    RunRecord record =
        new RunRecord(
            request.command,
            request.flags(table.partitions().count()),
            settings,
            request.level,
            null,
            versions,
            Map.of(),
            table.fingerprints(),
            sample.notes());
    input = new Input(shared, table, record);
    return sample;
  }

  /** Runs or resumes the chains, and writes the per-unit tables. */
  public StoredFit sample(RunControl control) {
    Input read = Objects.requireNonNull(input);
    SpreadTable table = read.table;
    Dataset sample = table.sample();
    Settings settings = read.record.settings();
    folder.begin(sample, read.record);
    SharedFolder states = read.shared.resolve(STATES);
    if (resumed().isEmpty()) {
      states.remove(name -> true);
      UnitTables.remove(read.shared);
    }
    Scaling scaling = table.layOut(settings);
    Rounds rounds = new Rounds(table.partitions(), request.tuning);
    SparkPlacement placement =
        new SparkPlacement(
            table.partitions(),
            rounds,
            table.files().folder(),
            states,
            table.sampleSizes(),
            this::warn);
    try (placement) {
      ChainFactory factory =
          new ChainFactory(
              sample.counts(), sample.design(), settings, scaling, placement.kernels(), placement);
      Fit.runSpread(table.size(), factory, folder.store(), control);
      placement.traffic().ifPresent(notes);
      placement.strays().ifPresent(notes);
    }
    FitResult result =
        Fit.result(sample.counts(), sample.design(), settings, folder.store()).orElseThrow();
    UnitTables.write(read.shared, table, result, placement);
    return new StoredFit(
        SpreadCoherence.into(result, table), sample.covariates(), sample.coding(), read.record);
  }

  private void warn(String warning) {
    warnings.add(Concern.of(Warning.Kind.OTHER, warning));
    warn.accept(warning);
  }

  /** Writes the results, and returns all warnings. */
  public List<String> publish(StoredFit fit, @Nullable ReportSettings report) {
    folder.publish(fit, warnings, report);
    Objects.requireNonNull(input).table.files().folder().remove(name -> true);
    return Stream.concat(warnings.stream(), fit.summary(request.level).warnings().stream())
        .map(Concern::forCommand)
        .toList();
  }

  @Override
  public void close() {
    folder.close();
  }
}
