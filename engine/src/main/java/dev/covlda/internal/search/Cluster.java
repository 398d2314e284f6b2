package dev.covlda.internal.search;

import dev.covlda.Counts;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** One cluster of a search: its rates by unit, its composition and its coefficients. */
record Cluster(float[] rates, float[] composition, double[] coefficients) {
  /** How much of a seeded cluster's composition is that of its unit. */
  private static final float SEED_WEIGHT = 0.7f;

  private static final int UNITS_COMPARED = 8;

  static Cluster blank(Terrain terrain) {
    return new Cluster(
        new float[terrain.counts().units()],
        new float[terrain.counts().categories()],
        new double[terrain.rows().terms().size()]);
  }

  /** Returns a noisy copy of the whole table, as one of so many clusters. */
  static Cluster random(Terrain terrain, int clusters, RandomStream random) {
    Counts counts = terrain.counts();
    Cluster made = blank(terrain);
    double tokens = (double) counts.tokens();
    for (int unit = 0; unit < made.rates.length; unit++) {
      made.rates[unit] =
          (float) (tokens / counts.units() / clusters * (0.01 + random.unitExponential()));
    }
    for (int category = 0; category < made.composition.length; category++) {
      made.composition[category] =
          (float)
              ((1.0 + counts.categoryTotal(category)) / tokens * (0.01 + random.unitExponential()));
    }
    return made;
  }

  /** Returns a small cluster made of what the others fail to explain in some ill-fitted unit. */
  static Cluster seeded(Terrain terrain, List<Cluster> others, RandomStream random) {
    Counts counts = terrain.counts();
    int unit =
        random
            .ints(UNITS_COMPARED, 0, counts.units())
            .boxed()
            .max(Comparator.comparingDouble(each -> misfit(counts, each, others)))
            .orElseThrow();
    Cluster made = random(terrain, others.size(), random);
    scale(made.rates, 1 - SEED_WEIGHT);
    scale(made.composition, 1 - SEED_WEIGHT);
    double[] excess = excess(counts, unit, others);
    double sum = Arrays.stream(excess).sum() + Climber.FLOOR;
    for (int at = 0; at < excess.length; at++) {
      made.composition[counts.category(counts.firstCell(unit) + at)] +=
          (float) (SEED_WEIGHT * excess[at] / sum);
    }
    return made;
  }

  private static double misfit(Counts counts, int unit, List<Cluster> clusters) {
    return Arrays.stream(excess(counts, unit, clusters)).sum() * Math.sqrt(counts.unitTotal(unit));
  }

  /** Returns, for each cell of a unit, by how much its share of the unit exceeds the fitted one. */
  private static double[] excess(Counts counts, int unit, List<Cluster> clusters) {
    double rate = clusters.stream().mapToDouble(cluster -> cluster.rates[unit]).sum();
    double[] excess = new double[counts.firstCell(unit + 1) - counts.firstCell(unit)];
    for (int at = 0, cell = counts.firstCell(unit); at < excess.length; at++, cell++) {
      double fitted = 0;
      for (Cluster cluster : clusters) {
        fitted += cluster.rates[unit] * cluster.composition[counts.category(cell)];
      }
      excess[at] =
          Math.max(0, (double) counts.count(cell) / counts.unitTotal(unit) - fitted / rate);
    }
    return excess;
  }

  private static void scale(float[] values, float factor) {
    for (int at = 0; at < values.length; at++) {
      values[at] *= factor;
    }
  }

  Cluster copy() {
    return new Cluster(rates.clone(), composition.clone(), coefficients.clone());
  }

  double size() {
    double sum = 0;
    for (float rate : rates) {
      sum += rate;
    }
    return sum;
  }

  double[] shares() {
    double[] shares = new double[composition.length];
    Arrays.setAll(shares, category -> composition[category]);
    return shares;
  }

  /** Deals each rate and each share at random between two halves. */
  List<Cluster> split(RandomStream random) {
    Cluster first = copy();
    Cluster second = copy();
    deal(first.rates, second.rates, 1, random);
    deal(first.composition, second.composition, 2, random);
    return List.of(first, second);
  }

  private static void deal(float[] first, float[] second, float total, RandomStream random) {
    for (int at = 0; at < first.length; at++) {
      float part = (float) (0.05 + 0.9 * random.nextDouble());
      first[at] *= total * part;
      second[at] *= total * (1 - part);
    }
  }

  /**
   * Returns about twice the log-likelihood that a merger would lose. It is small if the two have
   * like compositions, or if they occur in the same units.
   *
   * @param weight this one's part of the two clusters' tokens
   */
  double mergingCost(Cluster other, float weight) {
    double overUnits = 0;
    for (int unit = 0; unit < rates.length; unit++) {
      float both = rates[unit] + other.rates[unit];
      float gap = rates[unit] - weight * both;
      overUnits += gap * gap / both;
    }
    double overCategories = 0;
    for (int at = 0; at < composition.length; at++) {
      float gap = composition[at] - other.composition[at];
      overCategories += gap * gap / (other.composition[at] + weight * gap + Climber.FLOOR);
    }
    return overUnits * overCategories;
  }

  Cluster merge(Cluster other, float weight) {
    Cluster both = copy();
    for (int unit = 0; unit < rates.length; unit++) {
      both.rates[unit] += other.rates[unit];
    }
    for (int at = 0; at < composition.length; at++) {
      both.composition[at] = weight * composition[at] + (1 - weight) * other.composition[at];
    }
    Arrays.setAll(
        both.coefficients,
        term -> weight * coefficients[term] + (1 - weight) * other.coefficients[term]);
    return both;
  }

  void write(DataOutput out) throws IOException {
    ArrayCodec.write(out, rates);
    ArrayCodec.write(out, composition);
    ArrayCodec.write(out, coefficients);
  }

  static Cluster read(DataInput in, Terrain terrain) throws IOException {
    Cluster read = blank(terrain);
    ArrayCodec.read(in, read.rates);
    ArrayCodec.read(in, read.composition);
    ArrayCodec.read(in, read.coefficients);
    return read;
  }
}
