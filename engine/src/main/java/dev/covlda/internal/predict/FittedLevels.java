package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.PointTree;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Relates any unit's groups and positions to those that a fit has effects for. Thread-safe. */
public final class FittedLevels {
  private static final int NEIGHBOURS = 12;

  /** Keeps the correlations of positions that all but coincide positive definite. */
  private static final double JITTER = 1e-9;

  private final List<Term> terms;

  /**
   * An effect as a weighted sum of fitted ones.
   *
   * @param leftover the part of the term's variance that they leave unexplained
   */
  record Blend(int[] levels, double[] weights, double leftover) {}

  /** One level's tie to the fitted ones. For a field it depends on the range. */
  interface Link {
    Blend at(double range);
  }

  /** A unit of a design, with a link for each random term. */
  public static final class Unit {
    final Design design;
    final int row;
    final List<Link> links;

    private Unit(Design design, int row, List<Link> links) {
      this.design = design;
      this.row = row;
      this.links = links;
    }

    /** Returns this unit with the covariates of another design's row, but its own levels. */
    Unit at(Design other, int otherRow) {
      return new Unit(other, otherRow, links);
    }
  }

  public FittedLevels(Design fitted) {
    terms = fitted.randomTerms().stream().map(Term::new).toList();
  }

  /** Links a unit whose design has the fit's terms. Levels are matched by their labels. */
  public Unit locate(Design design, int unit) {
    List<RandomTerm> given = design.randomTerms();
    if (given.size() != terms.size()) {
      throw new IllegalArgumentException("new units need the fit's random terms");
    }
    return new Unit(
        design,
        unit,
        IntStream.range(0, given.size())
            .mapToObj(term -> link(term, given.get(term), given.get(term).level(unit)))
            .toList());
  }

  /** Returns the levels of a given term for which the fit has no effect. */
  public int[] unseen(int term, RandomTerm given) {
    return IntStream.range(0, given.levels().size())
        .filter(level -> !terms.get(term).numbers.containsKey(given.levels().get(level)))
        .toArray();
  }

  /** Returns how far a place is from the nearest fitted position of a field. */
  public double distance(int term, double[] place) {
    RandomTerm field = terms.get(term).fitted;
    PointTree tree = Objects.requireNonNull(terms.get(term).tree);
    int nearest = tree.point(tree.nearest(place, 1, field.levels().size())[0]);
    return PointTree.distance(field.position(nearest), place);
  }

  Link link(int term, RandomTerm given, int level) {
    Term known = terms.get(term);
    Integer number = known.numbers.get(given.levels().get(level));
    if (number == null && known.tree != null) {
      return Kriging.of(known.fitted, known.tree, given.position(level));
    }
    Blend blend =
        number == null
            ? new Blend(new int[0], new double[0], 1)
            : new Blend(new int[] {number}, new double[] {1}, 0);
    return range -> blend;
  }

  private static final class Term {
    final RandomTerm fitted;
    final Map<String, Integer> numbers = new HashMap<>();
    final @Nullable PointTree tree;

    Term(RandomTerm fitted) {
      this.fitted = fitted;
      fitted.levels().forEach(label -> numbers.put(label, numbers.size()));
      IntStream levels = IntStream.range(0, fitted.levels().size());
      tree =
          fitted.isField()
              ? new PointTree(levels.mapToObj(fitted::position).toArray(double[][]::new))
              : null;
    }
  }

  /**
   * A field at a new place, given its values at the nearest fitted positions.
   *
   * @param among the distances between those, packed as {@link Cholesky} takes them
   * @param away their distances from the place
   */
  private record Kriging(int[] levels, double[] among, double[] away) implements Link {
    static Kriging of(RandomTerm field, PointTree tree, double[] place) {
      int[] ranks = tree.nearest(place, NEIGHBOURS, field.levels().size());
      int[] levels = Arrays.stream(ranks).map(tree::point).toArray();
      double[] among = new double[Cholesky.packedLength(levels.length)];
      double[] away = new double[levels.length];
      for (int row = 0, at = 0; row < levels.length; row++) {
        double[] position = field.position(levels[row]);
        away[row] = PointTree.distance(position, place);
        for (int column = 0; column <= row; column++) {
          among[at++] = PointTree.distance(position, field.position(levels[column]));
        }
      }
      return new Kriging(levels, among, away);
    }

    @Override
    public Blend at(double range) {
      double[] jitter = new double[levels.length];
      Arrays.fill(jitter, JITTER);
      Cholesky factor = new Cholesky(levels.length);
      if (!factor.factor(correlations(among, range), 0, jitter)) {
        throw new IllegalStateException("a field cannot have the range " + range);
      }
      double[] weights = correlations(away, range);
      factor.solveLower(weights);
      double leftover = 1;
      for (double weight : weights) {
        leftover -= weight * weight;
      }
      factor.solveUpper(weights);
      return new Blend(levels, weights, Math.max(0, leftover));
    }

    private static double[] correlations(double[] distances, double range) {
      double[] correlations = new double[distances.length];
      Arrays.setAll(correlations, at -> Math.exp(-distances[at] / range));
      return correlations;
    }
  }
}
