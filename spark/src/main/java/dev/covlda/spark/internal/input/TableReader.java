package dev.covlda.spark.internal.input;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.spark.internal.cluster.Bytes;
import dev.covlda.spark.internal.cluster.Partitions;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Checks and joins counts and covariates on the executors, and cuts them into partitions. */
public final class TableReader {
  private static final int ROWS_PER_PARTITION = 2_000_000;

  /** Small tables still get up to this many partitions, each of at least so many rows. */
  private static final int FEW_PARTITIONS = 8;

  private static final int LEAST_ROWS = 5_000;

  private final JavaSparkContext spark;
  private final Source counts;
  private final @Nullable Source covariates;
  private final InputSettings settings;
  private final List<String> notes = new ArrayList<>();

  /**
   * Of the settings, it follows the formula, references, column names and the rules of the join.
   */
  public TableReader(Source counts, @Nullable Source covariates, InputSettings settings) {
    spark = counts.spark();
    this.counts = counts;
    this.covariates = covariates;
    this.settings = settings;
  }

  /**
   * Reads the table into a folder.
   *
   * @param wanted the number of partitions, or null to let the number of rows decide
   * @param mostSampled the most units for the driver to hold
   */
  public SpreadTable read(SharedFolder folder, @Nullable Integer wanted, int mostSampled) {
    List<String> named =
        settings.formula == null ? List.of() : Formula.namedColumns(settings.formula);
    if (covariates == null && !named.isEmpty()) {
      throw new InputException(
          "The formula uses " + Names.some(named) + ". Give the covariates with --covariates.");
    }
    LongCounts cells = new LongCounts(counts, settings, notes::add);
    CovariateSource columns =
        covariates == null
            ? null
            : new CovariateSource(
                covariates, settings.covariateIdColumn, cells.unitColumn(), named);
    List<String> suitable = columns == null ? List.of() : columns.suitableColumns();
    String text = settings.formula == null ? Formula.adding(suitable) : settings.formula.strip();
    Formula formula = Formula.parse(text, suitable);
    if (columns != null && (settings.formula == null || formula.hasDot())) {
      columns.noteUnsuitable(notes::add);
    }
    Partitions partitions =
        new Partitions(spark, wanted == null ? partitionsFor(cells.rows) : wanted);
    PartFiles files = new PartFiles(folder, cells.categories.size());
    Joiner joiner =
        new Joiner(
            counts.name(),
            covariates == null ? null : covariates.name(),
            cells.places,
            columns == null ? List.of() : columns.typings(),
            columns == null ? new int[0] : columns.check(formula, notes::add),
            settings.dropIncomplete,
            settings.absentAsEmpty,
            files);
    JavaRDD<Row> rows =
        columns == null
            ? spark.parallelize(List.of(), partitions.count())
            : columns.byUnit(partitions.count());
    List<Joiner.Facts> facts = join(cells.byUnit(partitions.count()), rows, joiner);
    checkJoin(facts);
    checkPartitions(folder, facts);
    return new TableSurvey(partitions, files, cells.categories, facts, mostSampled)
        .code(counts.name(), text, suitable, settings.references, notes);
  }

  private static int partitionsFor(long rows) {
    long few = Math.max(1, Math.min(FEW_PARTITIONS, rows / LEAST_ROWS));
    // A multiple of eight divides evenly among the usual numbers of cores.
    long needed = (rows - 1) / ROWS_PER_PARTITION / FEW_PARTITIONS + 1;
    return (int) (few * needed);
  }

  private static List<Joiner.Facts> join(JavaRDD<Row> cells, JavaRDD<Row> rows, Joiner joiner) {
    return cells
        .zipPartitions(
            rows,
            (left, right) ->
                List.of(
                        Bytes.ofResult(
                            () -> joiner.join(TaskContext.getPartitionId(), left, right)))
                    .iterator())
        .collect()
        .stream()
        .<Joiner.Facts>map(Bytes::read)
        .toList();
  }

  private void checkJoin(List<Joiner.Facts> facts) {
    if (covariates == null) {
      return;
    }
    Joiner.Some noRow = total(facts, Joiner.Facts::noRow);
    boolean none = facts.stream().allMatch(part -> part.units() == 0);
    if (noRow.count() > 0 && (none || !settings.dropIncomplete)) {
      throw covariates.error(
          ("it lacks "
                  + Names.amount(noRow.count(), "id")
                  + " of "
                  + counts.name()
                  + example(noRow))
              + " Add or correct the rows, check --covariate-id-column, or give --drop-incomplete.");
    }
    if (none) {
      throw covariates.error("every unit lacks a value. Use fewer columns in --formula.");
    }
    note("dropped ", noRow, "unit", " with no row here", "");
    note("dropped ", total(facts, Joiner.Facts::incomplete), "unit", " with a missing value", "");
    Joiner.Some noCounts = total(facts, Joiner.Facts::noCounts);
    if (settings.absentAsEmpty) {
      note("added ", noCounts, "empty unit", " for the ids with no counts", "");
    } else {
      note(
          "left out ",
          noCounts,
          "row",
          " with no counts",
          " If nothing was found in these units, give --absent-as-empty.");
    }
  }

  private void note(String verb, Joiner.Some units, String noun, String reason, String advice) {
    if (covariates != null && units.count() > 0) {
      notes.add(
          covariates.name()
              + ": "
              + verb
              + Names.amount(units.count(), noun)
              + reason
              + example(units)
              + advice);
    }
  }

  private static String example(Joiner.Some units) {
    return (units.count() == 1 ? ": " : ", such as ") + Names.quote(units.first()) + ".";
  }

  private static Joiner.Some total(
      List<Joiner.Facts> facts, Function<Joiner.Facts, Joiner.Some> part) {
    return facts.stream().map(part).reduce(Joiner.Some::plus).orElseThrow();
  }

  private void checkPartitions(SharedFolder folder, List<Joiner.Facts> facts) {
    if (facts.stream().allMatch(part -> part.tokens() == 0)) {
      throw counts.error("every count is 0, so there is nothing to fit.");
    }
    if (facts.stream().anyMatch(part -> part.units() == 0)) {
      throw counts.error(
          "its units are too few to fill "
              + facts.size()
              + " partitions. Give fewer --partitions.");
    }
    Set<String> seen = new HashSet<>(folder.list());
    if (!IntStream.range(0, facts.size()).mapToObj(PartFiles::rowsFile).allMatch(seen::contains)) {
      throw new InputException(
          "The driver cannot see what the executors wrote to "
              + folder
              + ". Give --shared a folder that all machines share, such as one on HDFS.");
    }
  }
}
