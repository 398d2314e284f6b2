package dev.covlda.spark.internal;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.output.Json;
import dev.covlda.spark.internal.cluster.Tuning;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fit on Spark is asked, beyond its tables and its model. Null means the default. */
public final class Request {
  public static final Duration CHECKPOINT_INTERVAL = Duration.ofMinutes(1);
  static final int SAMPLE_UNITS = 10_000;

  public final InputSettings input = new InputSettings();
  public @Nullable Integer partitions;
  public @Nullable String shared;
  public boolean resume;
  public boolean overwrite;

  int sampleUnits = SAMPLE_UNITS;
  Tuning tuning = Tuning.USUAL;
  double level = 0.95;
  List<String> command = List.of();

  /** The files that were read, under their flags' names. */
  final Json files = new Json();

  /** Returns the flags that decide the data, for the run's record. */
  Json flags(int partitionsUsed) {
    Json flags =
        new Json().putAll(files).put("partitions", partitionsUsed).put("sample-units", sampleUnits);
    if (input.formula != null) {
      flags.put("formula", input.formula);
    }
    return flags;
  }
}
