package dev.covlda.io.internal.task;

import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.CountsFile;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import dev.covlda.io.internal.input.dataset.NewUnits;
import dev.covlda.io.internal.output.Json;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How to read files, with the flags that would have the command read them alike. */
public final class ReadRequest {
  private InputSettings settings = new InputSettings();
  private Json flags = new Json();
  private final Map<String, Path> files = new LinkedHashMap<>();

  public InputSettings settings() {
    return settings;
  }

  public Json flags() {
    return flags;
  }

  /** Takes over what a command has parsed. */
  public void adopt(InputSettings parsed, Json given, List<Path> named) {
    settings = parsed;
    flags = given;
    named.forEach(file -> files.put(file.toString(), file));
  }

  /** Records a flag, as {@code fit --settings} reads it. */
  public void record(String flag, Object value) {
    if (value instanceof Path file) {
      files.put(flag, file);
      flags.put(flag, file.toAbsolutePath().toString());
    } else if (value instanceof Map<?, ?> pairs) {
      flags.put(
          flag,
          pairs.entrySet().stream().map(pair -> pair.getKey() + "=" + pair.getValue()).toList());
    } else {
      flags.put(
          flag, value instanceof Boolean || value instanceof List<?> ? value : value.toString());
    }
  }

  public Input read(Path counts) {
    Json all = new Json().put("counts", counts.toAbsolutePath().toString()).putAll(flags);
    return new Input(new DatasetReader(settings).read(counts), all, filesWith(counts));
  }

  public GivenUnits readCounts(Path counts) {
    CountsFile file = new DatasetReader(settings).readCounts(counts);
    CovariateTable none = new CovariateTable(file.counts().unitNames(), List.of());
    return new GivenUnits(
        counts.toString(), new NewUnits(file, none, file.notes()), filesWith(counts));
  }

  public GivenUnits readNewUnits(@Nullable Path counts, DesignCoding coding) {
    NewUnits units = new DatasetReader(settings).readNewUnits(counts, coding);
    return new GivenUnits(String.valueOf(counts), units, filesWith(counts));
  }

  private List<Path> filesWith(@Nullable Path counts) {
    return Stream.concat(files.values().stream(), Stream.ofNullable(counts)).toList();
  }
}
