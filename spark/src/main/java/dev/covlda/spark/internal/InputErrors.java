package dev.covlda.spark.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import org.jspecify.annotations.Nullable;

/** Finds, in the failures that Spark wraps, those that the user can mend. */
final class InputErrors {
  private static final Pattern BAD_FILE =
      Pattern.compile(
          "PATH_NOT_FOUND|UNABLE_TO_INFER_SCHEMA|FAILED_READ_FILE.*|CANNOT_READ_FILE_FOOTER|COLUMN_ALREADY_EXISTS");

  private InputErrors() {}

  /** Runs work that reads tables. Spark's exceptions are checked, though none is declared. */
  static <T> T translated(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      List<Throwable> chain = ExceptionUtils.getThrowableList(e);
      String record = parameter(chain, "badRecord");
      if (record != null) {
        throw new InputException(
            (parameter(chain, "path") + ": the row " + Names.quote(record))
                + " does not have the header's cells. Mend it. On Spark, a cell of a CSV file cannot hold a line break.",
            e);
      }
      for (Throwable link : chain) {
        if (link instanceof SparkThrowable known
            && BAD_FILE.matcher(String.valueOf(known.getCondition())).matches()) {
          Throwable root = chain.get(chain.size() - 1);
          throw new InputException(
              "Cannot read a table, which must be Parquet, or CSV in files named *.csv: "
                  + link.getMessage()
                  + (root.equals(link) ? "" : " " + root.getMessage()),
              e);
        }
      }
      throw e instanceof RuntimeException unchecked ? unchecked : new CompletionException(e);
    }
  }

  /** Returns the deepest cause's value, which is closest to the file's own text. */
  private static @Nullable String parameter(List<Throwable> chain, String name) {
    String value = null;
    for (Throwable link : chain) {
      if (link instanceof SparkThrowable known && known.getMessageParameters().containsKey(name)) {
        value = known.getMessageParameters().get(name);
      }
    }
    return value;
  }

  /** Returns the failure of an executor's own file, if that was the cause, and else the failure. */
  static Throwable cause(Throwable failure) {
    Throwable file = ExceptionUtils.throwableOfType(failure, UncheckedIOException.class);
    return file == null || failure instanceof InputException ? failure : file;
  }
}
