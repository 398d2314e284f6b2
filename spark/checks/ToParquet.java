import java.io.IOException;
import org.apache.spark.sql.SparkSession;

/** Turns an LDA-C file into a long Parquet table, whose units and categories are numbered from 1. */
public class ToParquet {
  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.log.level", "WARN")
            .config("spark.ui.enabled", false)
            .config("spark.sql.files.maxPartitionBytes", "1t")
            .getOrCreate()) {
      spark
          .read()
          .text(arguments[0])
          .coalesce(1)
          .selectExpr("monotonically_increasing_id() + 1 as unit", "split(value, ' ') as words")
          .selectExpr("unit", "explode(slice(words, 2, size(words))) as cell")
          .selectExpr(
              "concat('u', unit) as unit",
              "int(substring_index(cell, ':', 1)) + 1 as category",
              "int(substring_index(cell, ':', -1)) as count")
          .write()
          .option("maxRecordsPerFile", 4_000_000)
          .parquet(arguments[1]);
    }
  }
}
