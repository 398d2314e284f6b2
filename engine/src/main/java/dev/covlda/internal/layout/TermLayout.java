package dev.covlda.internal.layout;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A random term on the sampler's scale. A field's levels are in the order of its graph. */
public final class TermLayout {
  public final int levels;
  public final int[] levelOfUnit;
  public final double[] weights;

  /** What the weights were divided by. */
  public final double scale;

  /** The user's number for each level. */
  public final int[] usersLevel;

  public final @Nullable NeighbourGraph graph;
  public final List<Ridge> ridges = new ArrayList<>();

  /**
   * A way to change the coefficients that the term's effects can undo exactly: add 1 to a term's
   * coefficient and {@code intercept} to the intercept, and take {@code byLevel} from the effects.
   */
  public record Ridge(int term, double intercept, double[] byLevel) {}

  TermLayout(RandomTerm term, Design design, Scaling scaling) {
    levels = term.levels().size();
    graph = term.isField() ? new NeighbourGraph(term) : null;
    usersLevel = graph == null ? IntStream.range(0, levels).toArray() : graph.levelOfRank;
    int[] ownLevel = new int[levels];
    IntStream.range(0, levels).forEach(level -> ownLevel[usersLevel[level]] = level);
    levelOfUnit =
        IntStream.range(0, term.units()).map(unit -> ownLevel[term.level(unit)]).toArray();
    weights = IntStream.range(0, term.units()).mapToDouble(term::weight).toArray();
    scale = scaling.raw() ? 1 : ColumnSummary.of(weights).spread();
    Arrays.setAll(weights, unit -> weights[unit] / scale);
    for (int column = 0; column < scaling.terms(); column++) {
      addRidge(design, scaling, column);
    }
  }

  /**
   * A slope's weights are not centred, so a centred column matches them only with the intercept.
   */
  private void addRidge(Design design, Scaling scaling, int column) {
    double centre = scaling.centres()[column] / scaling.scales()[column];
    for (double intercept : new double[] {0, centre}) {
      double[] byLevel = multipleOfWeights(unit -> scaling.value(design, unit, column) + intercept);
      if (byLevel != null) {
        ridges.add(new Ridge(column, intercept, byLevel));
        return;
      }
    }
  }

  /** Returns f such that each unit's value is its weight times f of its level, if there is one. */
  private double @Nullable [] multipleOfWeights(IntToDoubleFunction value) {
    double[] byLevel = new double[levels];
    double[] largest = new double[levels];
    for (int unit = 0; unit < weights.length; unit++) {
      if (Math.abs(weights[unit]) > largest[levelOfUnit[unit]]) {
        largest[levelOfUnit[unit]] = Math.abs(weights[unit]);
        byLevel[levelOfUnit[unit]] = value.applyAsDouble(unit) / weights[unit];
      }
    }
    boolean matches =
        IntStream.range(0, weights.length)
            .allMatch(
                unit ->
                    Math.abs(value.applyAsDouble(unit) - weights[unit] * byLevel[levelOfUnit[unit]])
                        < 1e-10);
    return matches ? byLevel : null;
  }

  /** Returns the level of a coarser term that holds each level of this one, if it is nested so. */
  public int @Nullable [] within(TermLayout coarser) {
    if (coarser.graph != null || !Arrays.equals(weights, coarser.weights)) {
      return null;
    }
    int[] parent = new int[levels];
    IntStream.range(0, weights.length)
        .forEach(unit -> parent[levelOfUnit[unit]] = coarser.levelOfUnit[unit]);
    return IntStream.range(0, weights.length)
            .allMatch(unit -> parent[levelOfUnit[unit]] == coarser.levelOfUnit[unit])
        ? parent
        : null;
  }
}
