package dev.covlda.io.internal.task;

import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import java.nio.file.Path;
import java.util.List;

/**
 * Data to fit, with where they came from.
 *
 * @param flags the counts file and the reading flags; empty for data from memory
 * @param files those that were read, which no result may replace
 */
public record Input(Dataset data, Json flags, List<Path> files) {}
