package dev.covlda.io;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.io.internal.task.Input;
import dev.covlda.io.internal.task.Openers;
import java.util.List;

/** Counts with a formula applied to their covariates, ready to fit. */
public final class Data {
  static {
    Openers.register(Data.class, data -> data.input);
  }

  final Input input;

  Data(Input input) {
    this.input = input;
  }

  /**
   * Applies an R-style formula to columns in memory. In it a dot stands for every column, and
   * {@code "~ 1"} is the model without covariates. {@link DataReader#read} does the same for files.
   *
   * @throws InputException if the units have no counts, or the formula does not suit the columns
   */
  public static Data of(UnitTable units, String formula) {
    return new Data(units.given.coded(formula));
  }

  /** Returns the counts, with the names of their units and categories. */
  public Counts counts() {
    return input.data().counts();
  }

  /** Returns the design, with a row for each unit of the counts. */
  public Design design() {
    return input.data().design();
  }

  /** Returns what was assumed, left out or looked odd, in sentences to show to the user. */
  public List<String> notes() {
    return input.data().notes();
  }
}
