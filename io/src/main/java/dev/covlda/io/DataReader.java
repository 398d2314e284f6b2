package dev.covlda.io;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.nio.file.Path;

/**
 * Reads files as the {@code covlda} command does, in any of its formats.
 *
 * <pre>{@code
 * Data data = new DataReader().covariates(covariatesFile).formula("~ slope + soil").read(countsFile);
 * Posterior fit = CovariateLda.builder().clusters(4).build().fit(data.counts(), data.design());
 * }</pre>
 */
public final class DataReader {
  private final InputSettings settings = new InputSettings();

  /** Creates a reader of counts alone, whose design is the intercept. */
  public DataReader() {}

  /** Names a table of covariates, which is joined to the counts by id. Returns this reader. */
  public DataReader covariates(Path file) {
    settings.covariates = file;
    return this;
  }

  /** Sets an R-style formula, in place of every covariate. Returns this reader. */
  public DataReader formula(String formula) {
    settings.formula = formula;
    return this;
  }

  /** Names a file of the categories' names, one on each line. Returns this reader. */
  public DataReader vocabulary(Path file) {
    settings.vocabulary = file;
    return this;
  }

  /**
   * Reads a file of counts, a 10x folder or a folder of samples, with the files named so far.
   *
   * @throws InputException if a file is unreadable, malformed or ambiguous, or the formula does not
   *     suit the covariates
   */
  public Data read(Path counts) {
    return new Data(new DatasetReader(settings).read(counts));
  }
}
