package dev.covlda.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.PriorScale;
import dev.covlda.RandomTerm;
import dev.covlda.internal.allocate.HiddenCells;
import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.HeldOutCells;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.layout.Terms;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.state.Units;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Geweke's (2004) joint-distribution test of the whole cycle, with independent replicates. A state
 * drawn with its data is a posterior draw, so exact moves leave the mean of any function unchanged.
 * Each of up to 400 functions must stay within five standard errors, so a case fails by chance at
 * most once in 4,000 runs. -Dcovlda.replicates=N makes the test sharper.
 */
class JointDistributionTest {
  private static final int REPLICATES = Integer.getInteger("covlda.replicates", 4000);
  private static final int ITERATIONS = 8;
  private static final double LIMIT = 5;

  private static final double[] X = {-1, 0.5, 0.5, 1.5, 1.5, 0};

  /** Some units share a row of the design, and one has an offset. */
  private static final Design FIXED =
      Design.withIntercept(
              List.of("x"),
              Arrays.stream(X).mapToObj(x -> new double[] {x}).toArray(double[][]::new))
          .withOffset(new double[] {1, 1, 1, 1, 1, 2});

  /** X is constant within plots and positions, but not within sites. */
  private static final List<RandomTerm> RANDOM_TERMS =
      List.of(
          RandomTerm.intercepts("site", List.of("a", "a", "a", "b", "b", "b")),
          RandomTerm.intercepts("plot", List.of("1", "2", "2", "3", "3", "4")),
          RandomTerm.slopes("slope", List.of("a", "b", "a", "b", "a", "b"), X),
          RandomTerm.field(
              "space",
              new double[] {0, 0.1, 0.1, 0.6, 0.5, 0.2},
              new double[] {0, 0.1, 0.1, 0.8, 0.7, 0.3}),
          RandomTerm.field("time", new double[] {0, 0.1, 0.1, 0.3, 0.3, 1}));

  /** Two crossed factors, of which the second holds slopes. Most of their levels have no unit. */
  private static Design withFactors() {
    int levels = Terms.LEAST_LEVELS;
    int[] first = {0, 0, 0, 1, 1, 2};
    int[] second = {0, 1, 0, 0, 1, 1};
    double[][] rows = new double[X.length][1 + 2 * levels];
    for (int unit = 0; unit < X.length; unit++) {
      rows[unit][0] = X[unit];
      rows[unit][1 + first[unit]] = first[unit] < 2 ? 1 : 0;
      rows[unit][1 + levels + second[unit]] = 1 + X[unit] / 2;
    }
    return Design.withIntercept(
            IntStream.range(0, rows[0].length).mapToObj(term -> "x" + term).toList(), rows)
        .withOffset(new double[] {1, 1, 1, 1, 1, 2});
  }

  private record Model(Design design, ChainSpec spec, boolean hidesCells) {
    /**
     * {@code extras} names random terms, and may hold "factors", "hamiltonian", "scalar", "hidden"
     * and "three-clusters".
     */
    static Model of(String settings, String extras) {
      Design design = extras.contains("factors") ? withFactors() : FIXED;
      for (RandomTerm term : RANDOM_TERMS) {
        design = extras.contains(term.name()) ? design.with(term) : design;
      }
      ChainSpec spec =
          TestSpecs.regression(
              "prior-variance=(Intercept)=0.6 max-dispersion=4 " + settings,
              extras.contains("three-clusters") ? 3 : 2,
              5,
              design,
              extras.contains("scalar") ? Kernels.SCALAR : Kernels.VECTOR);
      return new Model(
          design,
          spec.withHamiltonianPeriod(extras.contains("hamiltonian") ? 2 : 0),
          extras.contains("hidden"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "prior-variance=0.3, ''",
    "prior-variance=0.3 composition-prior=0.3, hamiltonian",
    "prior-variance=0.3 dispersion=per-cluster, hamiltonian scalar",
    "prior-variance=0.3 kernel=collapsed dispersion=per-cluster, ''",
    "prior-variance=auto, ''",
    "prior-variance=0.3 totals=separate dispersion=per-cluster, ''",
    "prior-variance=0.3 clumps=shared, scalar",
    "prior-variance=0.3 clumps=per-category, hamiltonian",
    "prior-variance=0.3, site plot slope",
    "prior-variance=0.3, space",
    "prior-variance=0.3 kernel=collapsed, time",
    "prior-variance=0.3, factors",
    "model=robust, factors hamiltonian",
    "model=robust, hidden",
    "prior-variance=0.3 totals=separate, three-clusters plot time",
    "model=robust, hamiltonian site slope space"
  })
  void theCycleKeepsTheJointDistribution(String settings, String extras) {
    Model model = Model.of(settings, extras);
    assertThat(largestDrift(model, model)).isLessThan(LIMIT);
  }

  @ParameterizedTest
  @CsvSource({
    "prior-variance=0.3, prior-variance=0.4, ''",
    "prior-variance=0.3 totals=separate, prior-variance=0.4 totals=separate, plot"
  })
  void theTestNoticesASlightlyWrongPrior(String truth, String sampled, String extras) {
    assertThat(largestDrift(Model.of(truth, extras), Model.of(sampled, extras)))
        .isGreaterThan(LIMIT);
  }

  /** Returns the largest mean change of a function, in standard errors. */
  private static double largestDrift(Model truth, Model sampled) {
    UniformRandomProvider random = Streams.of(1);
    Scaling scaling = Scaling.of(truth.design, PriorScale.SCALED);
    List<TermLayout> layouts =
        new Shard(Counts.of(new int[X.length][1]), truth.design, scaling, false).randomTerms;
    List<double[]> changes = new ArrayList<>();
    double hamiltonianAcceptance = 0;
    while (changes.size() < REPLICATES) {
      PriorDraw draw = new PriorDraw(truth.spec, truth.design, scaling, layouts, random);
      if (draw.counts().isEmpty()) {
        continue;
      }
      Chain chain = tunedChain(draw.counts().get(), sampled, scaling, random);
      double[] variances = chain.state.parameters.regression.variances.clone();
      draw.impose(chain);
      if (!sampled.equals(truth)) {
        DoubleBuffer.wrap(chain.state.parameters.regression.variances).put(variances);
      }
      double[] before = functions(chain);
      for (int step = 0; step < ITERATIONS; step++) {
        chain.step(random.nextLong(), Stage.SKIP);
      }
      hamiltonianAcceptance += chain.state.hamiltonianAcceptance / REPLICATES;
      double[] after = functions(chain);
      Arrays.setAll(after, function -> after[function] - before[function]);
      changes.add(after);
    }
    if (sampled.spec.hamiltonianPeriod() > 0) {
      assertThat(hamiltonianAcceptance).as("a rejected move proves nothing").isGreaterThan(0.5);
    }
    double[] drifts =
        IntStream.range(0, changes.get(0).length)
            .mapToDouble(function -> drift(changes, function))
            .toArray();
    assertThat(new double[] {drifts[0], drifts[4], drifts[7], drifts[10]})
        .as("the chain moves")
        .doesNotContain(0);
    return Arrays.stream(drifts).max().orElseThrow();
  }

  private static double drift(List<double[]> changes, int function) {
    double sum = changes.stream().mapToDouble(change -> change[function]).sum();
    double squares =
        changes.stream().mapToDouble(change -> change[function] * change[function]).sum();
    return squares == 0 ? 0 : Math.abs(sum) / Math.sqrt(squares);
  }

  /**
   * Tuning sees only the counts, so it cannot spoil the test. An odd number of steps puts a Gibbs
   * step next, as the Hamiltonian move needs. Two blocks give that move two runs of units.
   */
  private static Chain tunedChain(
      Counts counts, Model model, Scaling scaling, UniformRandomProvider random) {
    WorkerPool pool = new WorkerPool(1);
    HeldOutCells split = HeldOutCells.of(counts, 3, random.nextLong(), 0);
    Shard shard =
        new Shard(
            model.hidesCells ? split.training() : counts,
            model.design,
            scaling,
            model.spec.separateTotals(),
            3);
    Units units =
        new LocalUnits(
            shard, model.spec, pool, model.hidesCells ? new HiddenCells(split, model.spec) : null);
    Chain chain = new Chain(new ChainState(model.spec, scaling, units, pool));
    chain.startAtRandom(random.nextLong());
    for (int step = 0; step < 3; step++) {
      chain.step(random.nextLong(), Stage.ADAPT);
    }
    return chain;
  }

  /** Each further number of the state gives a function, a square, and a product with a slope. */
  private static double[] functions(Chain chain) {
    DoubleStream further =
        Stream.of(
                "total",
                "slope-prior",
                "total-slope-prior",
                "clumping",
                "random-effects",
                "total-random-effects")
            .flatMapToDouble(name -> Arrays.stream(SectionValues.read(chain, name)));
    UnitState units = chain.state.localUnits();
    if (chain.state.spec.separateTotals()) {
      further =
          DoubleStream.concat(
              further,
              Stream.of(units.offsets, units.totalOffsets)
                  .flatMapToDouble(each -> Arrays.stream(each.common())));
    }
    double[] beta = chain.state.parameters.regression.coefficients;
    if (!units.shard.terms.factors().isEmpty()) {
      int terms = units.shard.terms.size();
      // A level's step also moves the intercept.
      further =
          DoubleStream.concat(
              further,
              DoubleStream.concat(
                  Arrays.stream(beta, 0, terms),
                  DoubleStream.of(beta[0] - beta[2], beta[0] - beta[3])));
    }
    double slope = Math.tanh(beta[1]);
    return DoubleStream.concat(
            Arrays.stream(ofPaper(chain.state.parameters, units)),
            further
                .map(value -> Math.tanh(value / 2))
                .flatMap(value -> DoubleStream.of(value, value * value, value * slope)))
        .toArray();
  }

  private static double[] ofPaper(Parameters parameters, UnitState units) {
    double[] beta = parameters.regression.coefficients;
    double[] dispersion = parameters.regression.dispersion;
    float[] phi = parameters.compositionByCluster();
    double first = Math.log1p(units.abundance[0][3]);
    double second = Math.log1p(units.abundance[1][3]);
    double squares = 0;
    double roots = 0;
    double overlap = 0;
    for (int at = 0; at < phi.length; at++) {
      squares += phi[at] * phi[at];
      roots += Math.pow(phi[at], 0.1);
      overlap += phi[at] * phi[(at + 5) % 10];
    }
    return new double[] {
      beta[0] + beta[2],
      beta[1] + beta[3],
      beta[0] * beta[0] + beta[2] * beta[2],
      beta[1] * beta[1] + beta[3] * beta[3],
      dispersion[0],
      Math.log(dispersion[1]),
      Math.log(parameters.concentration),
      squares,
      roots,
      overlap,
      first,
      first * second,
      beta[0] * beta[2],
      beta[0] * beta[1] + beta[2] * beta[3],
      first * beta[1] + second * beta[3],
      dispersion[0] * (first - second) * (first - second),
      squares * Math.log(parameters.concentration)
    };
  }
}
