package dev.covlda.internal.predict;

import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.result.ThinnedDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The iterations at which a fit kept everything that a prediction needs. Variables are correlated,
 * so those of one draw all come from the same iteration. Use it in one thread.
 */
public final class StoredDraws {
  private static final int FLOATS_IN_MEMORY = 1 << 24;

  private final FitResult fit;

  /** The same for every chain. */
  private final int[] iterations;

  /** The entries of the large variables in one draw. */
  private final long floats;

  /**
   * A draw with what it takes to predict cells.
   *
   * @param composition of tokens, as {@code [cluster * categories + category]}
   * @param clumpSizes tokens for each clump, by category; empty without clumps
   * @param clumping the sampler's c, likewise
   */
  public record Full(ModelDraw model, float[] composition, float[] clumpSizes, float[] clumping) {
    public double clumpSize(int category) {
      return clumpSizes.length == 0 ? 1 : clumpSizes[category];
    }

    /** Returns the sampler's own composition. */
    float[] compositionOfClumps() {
      float[] own = composition.clone();
      for (int at = 0; clumpSizes.length > 0 && at < own.length; at++) {
        own[at] *=
            (float) model.clumpSizes[at / clumpSizes.length] / clumpSizes[at % clumpSizes.length];
      }
      return own;
    }
  }

  private StoredDraws(FitResult fit, boolean withCompositions) {
    this.fit = fit;
    List<Snapshots<float[]>> needed = new ArrayList<>();
    for (int term = 0; term < fit.design().randomTerms().size(); term++) {
      needed.add(fit.floats(ExtendedVariables.effect(term)));
      if (fit.draws().layout().has(ExtendedVariables.TOTAL_BETA)) {
        needed.add(fit.floats(ExtendedVariables.TOTAL + ExtendedVariables.effect(term)));
      }
    }
    if (withCompositions && fit.compositions().length() > 0) {
      needed.add(fit.compositions());
    }
    floats = needed.stream().map(Snapshots::variable).mapToLong(DrawVariable::size).sum();
    iterations =
        needed.stream()
            .min(Comparator.comparingInt(Snapshots::length))
            .map(StoredDraws::iterationsOf)
            .orElseGet(() -> IntStream.range(0, fit.draws().length()).toArray());
  }

  /** Reads evenly spaced draws without their compositions: about the limit, if they fit. */
  public static List<ModelDraw> models(FitResult fit, int limit) {
    StoredDraws stored = new StoredDraws(fit, false);
    if (!fit.design().randomTerms().isEmpty()) {
      return stored.spread(limit, fit.draws().chains(), stored::model);
    }
    Draws thinned = ThinnedDraws.atMost(fit.draws(), limit);
    int length = thinned.length();
    return IntStream.range(0, thinned.chains() * length)
        .mapToObj(index -> stored.model(thinned, index / length, index % length))
        .toList();
  }

  public static StoredDraws withCompositions(FitResult fit) {
    return new StoredDraws(fit, true);
  }

  /** Reads evenly spaced draws: as many as fit in memory, between two bounds. */
  public List<Full> spread(int most, int least) {
    return spread(most, least, this::read);
  }

  private <T> List<T> spread(int most, int least, IntFunction<T> reader) {
    long available = (long) fit.draws().chains() * iterations.length;
    long affordable = Math.max(least, FLOATS_IN_MEMORY / Math.max(1, floats));
    int used = (int) Math.min(available, Math.min(most, affordable));
    return IntStream.range(0, used)
        .mapToObj(index -> reader.apply((int) (index * available / used)))
        .toList();
  }

  /** Reads the draw that lies a fraction of the way through all chains. */
  Full at(double fraction) {
    return read((int) (fraction * iterations.length * fit.draws().chains()));
  }

  private Full read(int position) {
    int chain = position / iterations.length;
    int iteration = iterations[position % iterations.length];
    boolean clumped = fit.draws().layout().has(ExtendedVariables.CLUMP_SIZE);
    return new Full(
        model(position),
        fit.compositions().length() == 0
            ? meanComposition()
            : large(PaperVariables.COMPOSITION, chain, iteration),
        clumped ? large(ExtendedVariables.CATEGORY_CLUMP_SIZE, chain, iteration) : new float[0],
        clumped ? large(ExtendedVariables.CATEGORY_CLUMPING, chain, iteration) : new float[0]);
  }

  /** A fit stopped before its first stored composition still has their running mean. */
  private float[] meanComposition() {
    int categories = fit.counts().categories();
    float[] flat = new float[fit.clusters() * categories];
    for (int at = 0; at < flat.length; at++) {
      flat[at] = (float) fit.means().composition()[at / categories][at % categories];
    }
    return flat;
  }

  private ModelDraw model(int position) {
    int length = iterations.length;
    return model(fit.draws(), position / length, iterations[position % length]);
  }

  private ModelDraw model(Draws draws, int chain, int iteration) {
    return ModelDraw.read(
        draws, chain, iteration, fit.design(), name -> large(name, chain, iteration));
  }

  private float[] large(String name, int chain, int iteration) {
    Snapshots<float[]> stored = fit.floats(name);
    return stored.read(chain, Arrays.binarySearch(iterationsOf(stored), iteration));
  }

  private static int[] iterationsOf(Snapshots<?> stored) {
    return IntStream.range(0, stored.length()).map(stored::draw).toArray();
  }
}
