package dev.covlda.internal.run;

import dev.covlda.Clumps;
import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.PointTree;
import dev.covlda.internal.settings.PriorVariances;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.settings.TokenUpdate;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.DirichletSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Parameters, allocation and counts drawn from the model itself, with none of the engine's moves.
 */
final class PriorDraw {
  private final ChainSpec spec;
  private final Design design;
  private final Scaling scaling;
  private final UniformRandomProvider random;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final Map<Response, RegressionDraw> regressions = new EnumMap<>(Response.class);
  private final double concentration;
  private final double[][] composition;
  private final double clumpingMean;
  private final double clumpingSpread;
  private final double[] logClumping;
  private final double[] logScale;
  private final double[] logMultiplier;

  /** Clumps, or without them tokens, as [unit][category][cluster]. */
  private final int[][][] clumps;

  private final double[][] tokens;

  /** One response's coefficients, dispersions and random effects. */
  private final class RegressionDraw {
    final double[] variances;
    final double[] coefficients;
    final double[] dispersion;
    final double[][] sds;
    final double[] ranges;
    final double[][][] effects;

    RegressionDraw(int parts) {
      PriorVariances prior = spec.settings().get(Settings.PRIOR_VARIANCE);
      double slopeSd = halfNormal();
      variances =
          design.terms().stream()
              .mapToDouble(term -> prior.learns(term) ? slopeSd * slopeSd : prior.of(term))
              .toArray();
      coefficients = new double[parts * variances.length];
      Arrays.setAll(
          coefficients, at -> Math.sqrt(variances[at % variances.length]) * normal.sample());
      dispersion = new double[parts];
      double most = spec.settings().get(Settings.MAX_DISPERSION);
      Arrays.setAll(
          dispersion,
          k -> k > 0 && spec.dispersions() == 1 ? dispersion[0] : most * random.nextDouble());
      int terms = design.randomTerms().size();
      sds = new double[terms][parts];
      ranges = new double[terms];
      effects = new double[terms][parts][];
      for (int term = 0; term < terms; term++) {
        ranges[term] = 0.2 * Math.exp(1.25 * normal.sample());
        for (int part = 0; part < parts; part++) {
          sds[term][part] = halfNormal();
          effects[term][part] =
              drawEffects(design.randomTerms().get(term), sds[term][part], ranges[term]);
        }
      }
    }

    double drawRate(int part, int unit, List<TermLayout> layouts) {
      double logMean = design.offset(unit) - scaling.offsetCentre();
      for (int term = 0; term < variances.length; term++) {
        logMean +=
            coefficients[part * variances.length + term]
                * (design.value(unit, term) - scaling.centres()[term])
                / scaling.scales()[term];
      }
      for (int term = 0; term < effects.length; term++) {
        RandomTerm own = design.randomTerms().get(term);
        logMean +=
            effects[term][part][own.level(unit)] * own.weight(unit) / layouts.get(term).scale;
      }
      return gamma(dispersion[part]) * Math.exp(logMean) / dispersion[part];
    }
  }

  /**
   * The layouts give only the scales of the weights. A field's positions must have an extent of 1.
   */
  PriorDraw(
      ChainSpec spec,
      Design design,
      Scaling scaling,
      List<TermLayout> layouts,
      UniformRandomProvider random) {
    this.spec = spec;
    this.design = design;
    this.scaling = scaling;
    this.random = random;
    normal = ZigguratSampler.NormalizedGaussian.of(random);
    spec.responses()
        .forEach(
            each ->
                regressions.put(
                    each, new RegressionDraw(each == Response.TOTAL ? 1 : spec.clusters())));
    concentration =
        spec.fixedConcentration()
            .orElseGet(() -> atLeast(0.001, () -> 0.3 * Math.exp(1.5 * normal.sample())));
    composition = new double[spec.clusters()][];
    Arrays.setAll(
        composition,
        k -> DirichletSampler.symmetric(random, spec.categories(), concentration).sample());
    boolean shared = spec.settings().get(Settings.CLUMPS) == Clumps.SHARED;
    clumpingMean = 1.5 * normal.sample();
    clumpingSpread = shared ? 0 : halfNormal();
    logClumping =
        normal
            .samples(shared ? 1 : spec.categories())
            .map(z -> clumpingMean + clumpingSpread * z)
            .toArray();
    logScale = new double[design.units()];
    logMultiplier = logScale.clone();
    clumps = new int[design.units()][spec.categories()][spec.clusters()];
    tokens = new double[design.units()][spec.categories()];
    IntStream.range(0, design.units()).forEach(unit -> drawUnit(unit, layouts));
  }

  private void drawUnit(int unit, List<TermLayout> layouts) {
    double[] rates =
        IntStream.range(0, spec.clusters())
            .mapToDouble(k -> regressions.get(Response.CLUSTERS).drawRate(k, unit, layouts))
            .toArray();
    double sum = Arrays.stream(rates).sum();
    double factor = 1;
    if (spec.separateTotals()) {
      RegressionDraw ofTotal = regressions.get(Response.TOTAL);
      logMultiplier[unit] = Math.log(ofTotal.dispersion[0] / gamma(ofTotal.dispersion[0] + 1));
      factor = ofTotal.drawRate(0, unit, layouts) * Math.exp(logMultiplier[unit]) / sum;
    }
    int total = 0;
    for (int category = 0; category < spec.categories(); category++) {
      for (int cluster = 0; cluster < rates.length; cluster++) {
        // Anything this large is thrown away with its table.
        double mean = Math.min(1e4, factor * rates[cluster] * composition[cluster][category]);
        int count = mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
        clumps[unit][category][cluster] = count;
        total += count;
        for (int clump = 0; clump < count; clump++) {
          tokens[unit][category] +=
              spec.clumped() ? clumpSize(Math.exp(logClumping[category % logClumping.length])) : 1;
        }
      }
    }
    logScale[unit] = total == 0 ? -100 : Math.log(gamma(total) / sum);
  }

  /** A logarithmic series is a geometric distribution of a random parameter (Kemp 1981). */
  private double clumpSize(double c) {
    return Math.floor(
        1 + Math.log(random.nextDouble()) / Math.log1p(-Math.exp(-c * random.nextDouble())));
  }

  private double[] drawEffects(RandomTerm term, double sd, double range) {
    int size = term.levels().size();
    double[] effects = normal.samples(size).map(z -> sd * z).toArray();
    if (term.isField()) {
      double[] covariance = new double[Cholesky.packedLength(size)];
      for (int row = 0, at = 0; row < size; row++) {
        for (int column = 0; column <= row; column++) {
          covariance[at++] =
              Math.exp(-PointTree.distance(term.position(row), term.position(column)) / range);
        }
      }
      Cholesky factor = new Cholesky(size);
      factor.factor(covariance, 0, new double[size]);
      double[] white = effects.clone();
      Arrays.setAll(
          effects,
          row ->
              IntStream.rangeClosed(0, row)
                  .mapToDouble(
                      column ->
                          factor.entries()[Cholesky.packedLength(row) + column] * white[column])
                  .sum());
    }
    return effects;
  }

  private double gamma(double shape) {
    return Math.max(1e-250, AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample());
  }

  private double halfNormal() {
    return atLeast(0.001, () -> Math.abs(normal.sample()));
  }

  private static double atLeast(double least, DoubleSupplier draw) {
    return DoubleStream.generate(draw).filter(value -> value >= least).findFirst().orElseThrow();
  }

  /**
   * Returns the counts, unless they are very large or all zero. A rule on the data alone is fair.
   */
  Optional<Counts> counts() {
    DoubleSummaryStatistics cells =
        Arrays.stream(tokens).flatMapToDouble(Arrays::stream).summaryStatistics();
    return cells.getMax() > 3000 || cells.getMax() == 0
        ? Optional.empty()
        : Optional.of(
            Counts.of(
                Arrays.stream(tokens)
                    .map(row -> Arrays.stream(row).mapToInt(count -> (int) count).toArray())
                    .toArray(int[][]::new)));
  }

  /** Puts a chain in this state, which given the counts is an exact posterior draw. */
  void impose(Chain chain) {
    Parameters parameters = chain.state.parameters;
    UnitState units = chain.state.localUnits();
    parameters.concentration = concentration;
    parameters.setComposition(CompositionMean.flatten(composition));
    regressions.forEach((response, draw) -> impose(chain, response, draw));
    for (int cluster = 0; cluster < spec.clusters(); cluster++) {
      int column = cluster;
      Arrays.setAll(
          units.abundance[cluster],
          unit -> Arrays.stream(clumps[unit]).mapToInt(cell -> cell[column]).sum());
    }
    if (spec.separateTotals()) {
      System.arraycopy(logScale, 0, units.offsets.common(), 0, logScale.length);
      System.arraycopy(logMultiplier, 0, units.totalOffsets.common(), 0, logScale.length);
      units.sumTotals(0, logScale.length);
    }
    if (spec.clumped()) {
      DoubleBuffer stored = DoubleBuffer.wrap(SectionValues.read(chain, "clumping"));
      SectionValues.write(
          chain, "clumping", stored.put(logClumping).put(clumpingMean).put(clumpingSpread).array());
      Arrays.setAll(
          parameters.clumping, category -> Math.exp(logClumping[category % logClumping.length]));
    }
    if (spec.update() == TokenUpdate.COLLAPSED) {
      SectionValues.write(chain, "units", out -> writeTokens(out, units.shard));
    }
  }

  private void impose(Chain chain, Response response, RegressionDraw draw) {
    Regression regression = chain.state.parameters.of(response);
    DoubleBuffer.wrap(regression.coefficients).put(draw.coefficients);
    DoubleBuffer.wrap(regression.dispersion).put(draw.dispersion);
    DoubleBuffer.wrap(regression.variances).put(draw.variances);
    if (draw.effects.length == 0) {
      return;
    }
    String name = response.name("random-effects");
    DoubleBuffer stored = DoubleBuffer.wrap(SectionValues.read(chain, name));
    for (int term = 0; term < draw.effects.length; term++) {
      TermLayout layout = chain.state.localUnits().shard.randomTerms.get(term);
      for (double[] effects : draw.effects[term]) {
        Arrays.stream(layout.usersLevel).forEach(level -> stored.put(effects[level]));
      }
      // What is passed over is tuning.
      stored.put(draw.sds[term]).position(stored.position() + regression.parts);
      if (layout.graph != null) {
        stored.put(draw.ranges[term]).position(stored.position() + 2 + regression.parts);
      }
    }
    SectionValues.write(chain, name, stored.array());
  }

  private void writeTokens(DataOutput out, Shard shard) throws IOException {
    for (Block block : shard.blocks) {
      int[] assignment = new int[(int) block.tokens()];
      for (int cell = 0, end = 0; cell < block.cells(); cell++) {
        int first = end;
        for (int cluster = 0; cluster < spec.clusters(); cluster++) {
          int count = clumps[block.firstUnit + block.unit[cell]][block.category[cell]][cluster];
          Arrays.fill(assignment, end, end + count, cluster);
          end += count;
        }
        ArraySampler.shuffle(random, assignment, first, end);
      }
      ArrayCodec.write(out, assignment);
    }
  }
}
