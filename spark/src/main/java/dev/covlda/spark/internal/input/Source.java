package dev.covlda.spark.internal.input;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.jspecify.annotations.Nullable;

/** A table of input. Its columns go by position, since Spark gives dots in a name a meaning. */
public final class Source {
  private final String name;
  private final List<String> header;
  private final Dataset<Row> rows;

  /** {@code name} stands for the table in messages. */
  public Source(String name, Dataset<Row> table) {
    this.name = name;
    header = Arrays.stream(table.columns()).map(Cells::clean).toList();
    List<String> repeated = Names.repeated(header);
    if (!repeated.isEmpty()) {
      throw error("two columns have the name " + Names.some(repeated) + ". Rename one.");
    }
    rows =
        table.toDF(
            IntStream.range(0, header.size()).mapToObj(at -> "c" + at).toArray(String[]::new));
  }

  /** Opens a file, or a folder of files: CSV where their names say so, and else Parquet. */
  public static Source open(SparkSession session, String location) {
    List<String> files =
        SharedFolder.at(JavaSparkContext.fromSparkContext(session.sparkContext()), location).list();
    if (Stream.concat(Stream.of(location), files.stream())
        .noneMatch(file -> file.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.\\w+)?"))) {
      return new Source(location, session.read().parquet(location));
    }
    // Otherwise a row with too few or too many cells passes when only some columns are read.
    session.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
    return new Source(
        location,
        session
            .read()
            .option("header", true)
            .option("escape", "\"")
            .option("mode", "FAILFAST")
            .option("enforceSchema", false)
            .csv(location));
  }

  public JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext());
  }

  String name() {
    return name;
  }

  List<String> header() {
    return header;
  }

  Dataset<Row> rows() {
    return rows;
  }

  int require(String column) {
    return Names.require(header, column, name);
  }

  boolean holdsIntegers(int column) {
    return rows.schema().fields()[column].dataType() instanceof IntegralType;
  }

  Column column(int column) {
    return rows.col("c" + column);
  }

  Column text(int column) {
    return column(column).cast(DataTypes.StringType);
  }

  /** Returns a column of ids, cleaned so that equal ones meet in one partition. */
  Column ids(int column) {
    UDF1<String, String> clean = Source::clean;
    return holdsIntegers(column)
        ? text(column)
        : functions.udf(clean, DataTypes.StringType).apply(text(column));
  }

  static String clean(@Nullable String cell) {
    return cell == null ? "" : Cells.clean(cell);
  }

  /** Refuses a name that is blank, or that two different names could have been decoded to. */
  static String requireName(String table, String what, String name) {
    if (name.isEmpty()) {
      throw new InputException(
          table
              + ": a row's "
              + what
              + " is blank. Fill it in, or remove the row if it holds totals.");
    }
    return requireDecoded(table, name);
  }

  static String requireDecoded(String table, String text) {
    if (text.indexOf('\ufffd') >= 0) {
      throw new InputException(
          table + ": " + Names.quote(text) + " is not UTF-8. Save the table as UTF-8.");
    }
    return text;
  }

  InputException error(String problem) {
    return new InputException(name + ": " + problem);
  }
}
