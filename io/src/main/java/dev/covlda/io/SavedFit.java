package dev.covlda.io;

import dev.covlda.Posterior;
import java.nio.file.Path;

/**
 * The posterior of a saved fit. {@link FittedModel#open} gives this and more.
 *
 * <pre>{@code
 * try (SavedFit fit = SavedFit.open(Path.of("results"))) {
 *   fit.posterior().coefficient(0, "slope").interval(0.95);
 * }
 * }</pre>
 */
public final class SavedFit implements AutoCloseable {
  private final FittedModel fit;

  private SavedFit(FittedModel fit) {
    this.fit = fit;
  }

  /**
   * Opens a fit's folder, or its fit.h5. A running or interrupted fit opens too, and says in its
   * warnings that it is partial.
   *
   * @throws InputException if there is no fit, it has no draw yet, or it is damaged
   */
  public static SavedFit open(Path path) {
    return new SavedFit(FittedModel.open(path));
  }

  /** Returns the posterior. It reads draws from the disk, so use it before {@link #close}. */
  public Posterior posterior() {
    return fit.posterior();
  }

  /** Closes the fit's files. */
  @Override
  public void close() {
    fit.close();
  }
}
