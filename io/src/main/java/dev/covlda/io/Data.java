package dev.covlda.io;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.io.internal.input.dataset.Dataset;
import java.util.List;

/** What a {@link DataReader} read, ready to fit. */
public final class Data {
  private final Dataset dataset;

  Data(Dataset dataset) {
    this.dataset = dataset;
  }

  /** Returns the counts, with the names of their units and categories. */
  public Counts counts() {
    return dataset.counts();
  }

  /** Returns the design, with a row for each unit of the counts. */
  public Design design() {
    return dataset.design();
  }

  /** Returns what was assumed, left out or looked odd, in sentences to show to the user. */
  public List<String> notes() {
    return dataset.notes();
  }
}
