package dev.covlda.io;

import dev.covlda.Posterior;
import dev.covlda.internal.fit.ResultPosterior;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;

/**
 * A fit that the {@code covlda fit} command wrote.
 *
 * <pre>{@code
 * try (SavedFit fit = SavedFit.open(Path.of("results"))) {
 *   fit.posterior().coefficient(0, "slope").interval(0.95);
 * }
 * }</pre>
 */
public final class SavedFit implements AutoCloseable {
  private final StoredFit stored;
  private final Posterior posterior;

  private SavedFit(StoredFit stored) {
    this.stored = stored;
    posterior = new ResultPosterior(stored.result());
  }

  /**
   * Opens a fit's folder, or its fit.h5. A running or interrupted fit opens too, and says in its
   * warnings that it is partial.
   *
   * @throws InputException if there is no fit, it has no draw yet, or it is damaged
   */
  public static SavedFit open(Path path) {
    return new SavedFit(FitFile.open(path));
  }

  /** Returns the posterior. It reads draws from the disk, so use it before {@link #close}. */
  public Posterior posterior() {
    return posterior;
  }

  /** Closes the fit's files. */
  @Override
  public void close() {
    stored.close();
  }
}
