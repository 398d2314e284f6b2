package dev.covlda.io.internal.analysis;

import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.simulate.Place;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.simulate.UnitSampler;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.CsvOutput;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes simulated data and their truth, one unit at a time. */
public final class SimulationFiles {
  /** Every file that a simulation may write. */
  public static final List<String> NAMES =
      List.of(
          "simulation.json",
          "counts.csv",
          "counts.ldac",
          "vocab.txt",
          "covariates.csv",
          "true-coefficients.csv",
          "true-composition.csv",
          "true-abundance.csv",
          "new-counts.csv",
          "new-counts.ldac",
          "new-covariates.csv",
          "new-true-abundance.csv",
          "new-true-expected-counts.csv");

  /** Larger tables are written sparse, or not at all. */
  public static final long MOST_WIDE_CELLS = 10_000_000;

  private static final int VERSION = 1;

  private final Simulation truth;
  private final Path folder;
  private final boolean sparse;
  private final IntConsumer onUnit;
  private int unitsWritten;
  private long tokens;

  /** A series of units, with the start of its files' names and of its ids. */
  private record Batch(int number, int units, String filePrefix, String idPrefix) {
    String id(int index) {
      return idPrefix + (index + 1);
    }
  }

  /** Receives a batch's units in order. */
  private interface UnitSink {
    void accept(String id, UnitSampler.Unit unit);
  }

  /**
   * Prepares to write.
   *
   * @param sparse whether counts go to LDA-C and a vocabulary, not to a wide CSV
   * @param onUnit told how many units have been written
   */
  public SimulationFiles(Simulation truth, Path folder, boolean sparse, IntConsumer onUnit) {
    this.truth = truth;
    this.folder = folder;
    this.sparse = sparse;
    this.onUnit = onUnit;
  }

  /** Writes everything, simulation.json last, and returns the tokens in the main table. */
  public long write(int newUnits) {
    writeParameters();
    writeBatch(new Batch(0, truth.scenario().units(), "", "u"));
    long mainTokens = tokens;
    if (newUnits > 0) {
      Batch batch = new Batch(1, newUnits, "new-", "new");
      writeBatch(batch);
      if ((long) newUnits * truth.scenario().categories() <= MOST_WIDE_CELLS) {
        writeExpected(batch);
      }
    }
    Json record = record(mainTokens, newUnits);
    AtomicFile.writeText(folder.resolve("simulation.json"), out -> out.write(record.indented()));
    return mainTokens;
  }

  private void writeParameters() {
    int clusters = truth.scenario().clusters();
    List<String> terms = truth.terms();
    CsvOutput.write(
        folder.resolve("true-coefficients.csv"),
        List.of("cluster", "term", "value"),
        csv -> {
          for (int cluster = 0; cluster < clusters; cluster++) {
            for (int term = 0; term < terms.size(); term++) {
              csv.number(cluster + 1L).text(terms.get(term));
              csv.number(truth.coefficient(cluster, term)).endRow();
            }
          }
        });
    List<String> categories = categories();
    CsvOutput.write(
        folder.resolve("true-composition.csv"),
        CsvOutput.clusterHeader("category", clusters),
        csv -> {
          for (int category = 0; category < categories.size(); category++) {
            csv.text(categories.get(category));
            for (double[] composition : truth.composition()) {
              csv.number(composition[category]);
            }
            csv.endRow();
          }
        });
    if (sparse) {
      AtomicFile.writeText(
          folder.resolve("vocab.txt"), out -> out.write(String.join("\n", categories) + "\n"));
    }
  }

  /** Keeps the batch's three files open together, so that each unit is drawn once. */
  private void writeBatch(Batch batch) {
    CsvOutput.write(
        file(batch, "covariates.csv"),
        withId(Stream.concat(truth.covariateNames().stream(), placeColumns().stream()).toList()),
        covariates ->
            CsvOutput.write(
                file(batch, "true-abundance.csv"),
                CsvOutput.clusterHeader("unit", truth.scenario().clusters()),
                abundance ->
                    openCounts(batch, counts -> writeUnits(batch, counts, covariates, abundance))));
  }

  private void writeUnits(Batch batch, UnitSink counts, CsvOutput covariates, CsvOutput abundance) {
    draw(
        batch,
        (id, unit) -> {
          counts.accept(id, unit);
          writeCovariates(covariates, id, unit);
          writeRow(abundance, id, unit.abundance());
          tokens += Arrays.stream(unit.abundance()).sum();
          onUnit.accept(++unitsWritten);
        });
  }

  private List<String> placeColumns() {
    boolean survey = truth.scenario().preset() == Scenario.Preset.SURVEY;
    return survey ? List.of("site", "east", "north") : List.of();
  }

  private void writeCovariates(CsvOutput csv, String id, UnitSampler.Unit unit) {
    csv.text(id);
    Arrays.stream(unit.covariates()).forEach(csv::number);
    if (!placeColumns().isEmpty()) {
      Place place = unit.place();
      csv.text(place.siteName()).number(place.east()).number(place.north());
    }
    csv.endRow();
  }

  private void openCounts(Batch batch, Consumer<UnitSink> user) {
    if (sparse) {
      AtomicFile.writeText(
          file(batch, "counts.ldac"), out -> user.accept((id, unit) -> writeSparse(out, unit)));
    } else {
      CsvOutput.write(
          file(batch, "counts.csv"),
          withId(categories()),
          csv -> user.accept((id, unit) -> writeRow(csv, id, wide(unit))));
    }
  }

  private void writeExpected(Batch batch) {
    CsvOutput.write(
        file(batch, "true-expected-counts.csv"),
        withId(categories()),
        csv -> draw(batch, (id, unit) -> writeRow(csv, id, truth.expectedCounts(unit))));
  }

  private void draw(Batch batch, UnitSink sink) {
    UnitSampler sampler = truth.sampler(batch.number());
    for (int index = 0; index < batch.units(); index++) {
      sink.accept(batch.id(index), sampler.next());
    }
  }

  private int[] wide(UnitSampler.Unit unit) {
    int[] row = new int[truth.scenario().categories()];
    for (int cell = 0; cell < unit.counts().length; cell++) {
      row[unit.categories()[cell]] = unit.counts()[cell];
    }
    return row;
  }

  private static void writeSparse(Writer out, UnitSampler.Unit unit) {
    StringBuilder line = new StringBuilder(10 * unit.counts().length).append(unit.counts().length);
    for (int cell = 0; cell < unit.counts().length; cell++) {
      line.append(' ').append(unit.categories()[cell]).append(':').append(unit.counts()[cell]);
    }
    try {
      out.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeRow(CsvOutput csv, String id, int[] values) {
    csv.text(id);
    Arrays.stream(values).asLongStream().forEach(csv::number);
    csv.endRow();
  }

  private static void writeRow(CsvOutput csv, String id, double[] values) {
    csv.text(id);
    Arrays.stream(values).forEach(csv::number);
    csv.endRow();
  }

  private Json record(long mainTokens, int newUnits) {
    Scenario scenario = truth.scenario();
    return new Json()
        .put("format_version", VERSION)
        .put("covlda", Versions.covlda())
        .put("seed", truth.seed())
        .put("preset", Forms.word(scenario.preset()))
        .put("units", scenario.units())
        .put("new_units", newUnits)
        .put("categories", scenario.categories())
        .put("clusters", scenario.clusters())
        .put("covariates", scenario.covariates())
        .put("tokens_per_unit", scenario.tokensPerUnit())
        .put("dispersion", scenario.dispersion())
        .put("concentration", scenario.concentration())
        .put("tokens", mainTokens)
        .put("with", scenario.departures().stream().sorted().map(Forms::word).toList());
  }

  private Path file(Batch batch, String name) {
    return folder.resolve(batch.filePrefix() + name);
  }

  private List<String> categories() {
    return IntStream.rangeClosed(1, truth.scenario().categories()).mapToObj(i -> "c" + i).toList();
  }

  private static List<String> withId(List<String> names) {
    List<String> header = new ArrayList<>(names);
    header.add(0, "id");
    return header;
  }
}
