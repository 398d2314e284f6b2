package dev.covlda.internal.simulate;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * True parameters drawn for a scenario, from which any number of units can be drawn.
 *
 * <pre>{@code
 * Simulation truth = Simulation.of(Scenario.paper(), 1);
 * Simulation.Data data = truth.data();
 * }</pre>
 */
public final class Simulation {
  /** Keeps these streams apart from those of a fit with the same seed. */
  private static final long STREAM_KEY = 0x73696d756c617465L;

  private static final double USUAL_INTERCEPT = 1.8;
  private static final double INTERCEPT_SD = 0.1;
  private static final int OWN_CATEGORIES = 2;

  private final Scenario scenario;
  private final long seed;
  private final CovariateLaw law;
  private final double[] intercepts;
  private final double[][] slopes;
  private final double[][] composition;

  /**
   * Simulated units, in memory.
   *
   * @param abundance the true n, {@code [unit * clusters + cluster]}
   */
  public record Data(Counts counts, Design design, int[] abundance, List<Place> places) {}

  /** The streams of a seed. Apart, so that the paper's two designs share their counts. */
  enum Stream {
    COEFFICIENTS,
    COMPOSITION,
    UNITS,
    UNRELATED_COVARIATES,
    PLACES,
    SITE_POSITIONS,
    SITE_COVARIATES,
    SITE_EFFECTS,
    FIELDS,
    CLUMPS
  }

  private Simulation(Scenario scenario, long seed) {
    this.scenario = scenario;
    this.seed = seed;
    law =
        switch (scenario.preset()) {
          case PAPER_1, PAPER_2 -> CovariateLaw.PAPER;
          case RANDOM -> CovariateLaw.NORMAL;
          case SURVEY -> CovariateLaw.HALF_NULL;
        };
    int clusters = scenario.clusters();
    intercepts = new double[clusters];
    slopes = new double[clusters][];
    composition = new double[clusters][];
    double total = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      UniformRandomProvider random = stream(Stream.COEFFICIENTS, cluster);
      intercepts[cluster] =
          USUAL_INTERCEPT + INTERCEPT_SD * ZigguratSampler.NormalizedGaussian.of(random).sample();
      slopes[cluster] = law.drawSlopes(random, cluster, scenario.covariates());
      composition[cluster] = drawComposition(cluster);
      total += StrictMath.exp(intercepts[cluster]) * law.meanFactor(slopes[cluster]);
    }
    Double wanted = scenario.tokensPerUnit();
    double shift =
        wanted == null ? 0 : StrictMath.log(wanted / (total * Landscape.meanFactor(scenario)));
    Arrays.setAll(intercepts, cluster -> intercepts[cluster] + shift);
  }

  public static Simulation of(Scenario scenario, long seed) {
    return new Simulation(scenario, seed);
  }

  private double[] drawComposition(int cluster) {
    double[] weights =
        AhrensDieterMarsagliaTsangGammaSampler.of(
                stream(Stream.COMPOSITION, cluster), scenario.concentration(), 1)
            .samples(scenario.categories())
            .map(weight -> Math.max(weight, 1e-300))
            .toArray();
    if (law == CovariateLaw.PAPER) {
      int each = Math.min(OWN_CATEGORIES, scenario.categories() / scenario.clusters());
      for (int category = 0; category < each * scenario.clusters(); category++) {
        weights[category] = category / each == cluster ? weights[category] : 0;
      }
    }
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  public Scenario scenario() {
    return scenario;
  }

  public long seed() {
    return seed;
  }

  /** Returns the covariates' names: x1, x2 and so on. */
  public List<String> covariateNames() {
    return IntStream.rangeClosed(1, scenario.covariates()).mapToObj(i -> "x" + i).toList();
  }

  /** Returns the intercept's name, then the covariates'. */
  public List<String> terms() {
    List<String> terms = new ArrayList<>(covariateNames());
    terms.add(0, Design.INTERCEPT);
    return terms;
  }

  /** Returns phi as {@code [cluster][category]}, not copied. */
  public double[][] composition() {
    return composition;
  }

  /**
   * Returns a true coefficient; term 0 is the intercept. Where the covariates are unrelated to the
   * counts, slopes are 0 and the intercept is the log of the cluster's mean abundance.
   */
  public double coefficient(int cluster, int term) {
    if (hasUnrelatedCovariates()) {
      return term > 0 ? 0 : intercepts[cluster] + StrictMath.log(law.meanFactor(slopes[cluster]));
    }
    return term > 0 ? slopes[cluster][term - 1] : intercepts[cluster];
  }

  /** Returns the true expected count of each category in a unit, given its covariates and place. */
  public double[] expectedCounts(UnitSampler.Unit unit) {
    double[] expected = new double[scenario.categories()];
    for (int cluster = 0; cluster < scenario.clusters(); cluster++) {
      double rate =
          hasUnrelatedCovariates()
              ? StrictMath.exp(coefficient(cluster, 0))
              : rate(cluster, unit.covariates()) * unit.factors()[cluster];
      for (int category = 0; category < expected.length; category++) {
        expected[category] += rate * composition[cluster][category];
      }
    }
    return expected;
  }

  /** Starts an endless series of units. Batch 0 is the scenario's own; others are new units. */
  public UnitSampler sampler(int batch) {
    return new UnitSampler(this, batch);
  }

  /** Draws the scenario's units, the same ones each time. */
  public Data data() {
    return data(0, scenario.units());
  }

  /** Draws the first units of a batch. */
  public Data data(int batch, int units) {
    int clusters = scenario.clusters();
    int[] firstCell = new int[units + 1];
    IntArrayList category = new IntArrayList();
    IntArrayList count = new IntArrayList();
    double[][] covariates = new double[units][];
    int[] abundance = new int[Math.multiplyExact(units, clusters)];
    List<Place> places = new ArrayList<>();
    UnitSampler sampler = sampler(batch);
    for (int index = 0; index < units; index++) {
      UnitSampler.Unit unit = sampler.next();
      category.addElements(category.size(), unit.categories());
      count.addElements(count.size(), unit.counts());
      firstCell[index + 1] = count.size();
      covariates[index] = unit.covariates();
      places.add(unit.place());
      System.arraycopy(unit.abundance(), 0, abundance, index * clusters, clusters);
    }
    return new Data(
        Counts.wrapSparse(scenario.categories(), firstCell, category.elements(), count.elements()),
        Design.withIntercept(covariateNames(), covariates),
        abundance,
        places);
  }

  boolean hasUnrelatedCovariates() {
    return scenario.preset() == Scenario.Preset.PAPER_2;
  }

  CovariateLaw law() {
    return law;
  }

  /** Returns lambda, given the covariates that truly drive the counts. */
  double rate(int cluster, double[] covariates) {
    double logRate = intercepts[cluster];
    for (int covariate = 0; covariate < covariates.length; covariate++) {
      logRate += slopes[cluster][covariate] * covariates[covariate];
    }
    return StrictMath.exp(logRate);
  }

  UniformRandomProvider stream(Stream stream, int index) {
    return Streams.of(seed, STREAM_KEY, stream.name().hashCode(), index);
  }
}
