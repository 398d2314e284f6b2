package dev.covlda.io.internal.store;

import dev.covlda.Counts;
import dev.covlda.internal.checks.UnitLikelihood;
import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.io.internal.hdf5.ArrayWriter;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.hdf5.NumberType;
import dev.covlda.io.internal.hdf5.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Writes the groups of fit.h5 that hold draws and means. Numbered labels count from 1. */
final class PosteriorWriter {
  private final Hdf5Writer file;
  private final FitResult fit;

  /** A group, in which each dimension is written once. */
  private final class Labelled {
    private final Hdf5Writer.Group group;
    private final Map<String, Variable> dimensions = new HashMap<>();
    private final List<Variable> leading = new ArrayList<>();

    Labelled(String name) {
      group = file.group(name);
    }

    /** Puts a chain and a draw before the dimensions of every array. */
    Labelled byDraw(int length, IntUnaryOperator draw) {
      leading.add(
          group.dimension(
              "chain", fit.draws().chains(), index -> fit.facts().chains().get(index).id() + 1));
      leading.add(group.dimension("draw", length, index -> draw.applyAsInt(index) + 1));
      return this;
    }

    ArrayWriter array(String name, NumberType type, List<Dimension> own) {
      List<Variable> axes = new ArrayList<>(leading);
      own.forEach(each -> axes.add(dimensions.computeIfAbsent(each.name(), key -> write(each))));
      return group.array(name, type, axes.toArray(Variable[]::new));
    }

    private Variable write(Dimension dimension) {
      return fit.labels(dimension)
          .map(labels -> group.dimension(dimension.name(), labels))
          .orElseGet(() -> group.dimension(dimension.name(), dimension.size(), index -> index + 1));
    }
  }

  PosteriorWriter(Hdf5Writer file, FitResult fit) {
    this.file = file;
    this.fit = fit;
  }

  void write() {
    writeDraws();
    writeMeans();
    fit.snapshots().stream()
        .filter(each -> each.length() > 0)
        .forEach(each -> writeSnapshots(VariablesJson.group(each.variable()), each));
    // Even without draws, or ArviZ would take the sum in sample_stats for a single observation.
    writeSnapshots("log_likelihood", UnitLikelihood.of(fit));
  }

  private void writeDraws() {
    Draws draws = fit.draws();
    List<DrawVariable> variables = draws.layout().variables();
    Map<String, Labelled> groups = new HashMap<>();
    List<ArrayWriter> arrays = new ArrayList<>();
    for (DrawVariable variable : variables) {
      Labelled group =
          groups.computeIfAbsent(
              VariablesJson.group(variable),
              name -> new Labelled(name).byDraw(draws.length(), index -> index));
      arrays.add(group.array(variable.name(), NumberType.FLOAT64, variable.dimensions()));
    }
    double[] row = new double[draws.layout().columns()];
    for (int chain = 0; chain < draws.chains(); chain++) {
      for (int draw = 0; draw < draws.length(); draw++) {
        draws.read(chain, draw, row);
        for (int at = 0; at < arrays.size(); at++) {
          int first = draws.layout().first(variables.get(at).name());
          arrays.get(at).put(variables.get(at).size(), entry -> row[first + entry]);
        }
      }
    }
  }

  private void writeMeans() {
    Labelled group = new Labelled("posterior_mean");
    ArrayWriter composition =
        group.array("composition", NumberType.FLOAT64, fit.compositions().variable().dimensions());
    for (double[] row : fit.means().composition()) {
      composition.put(row.length, index -> row[index]);
    }
    List<Dimension> byUnit = fit.abundances().variable().dimensions();
    group.array("abundance", NumberType.FLOAT32, byUnit).put(fit.means().abundance());
    group.array("rate_share", NumberType.FLOAT32, byUnit).put(fit.means().rateShare());
  }

  private void writeSnapshots(String group, Snapshots<?> snapshots) {
    DrawVariable variable = snapshots.variable();
    Counts counts = fit.counts();
    NumberType type =
        variable.kind() == DrawVariable.Kind.LARGE_COUNTS
            ? NumberType.forCounts(
                IntStream.range(0, counts.units()).map(counts::unitTotal).max().orElse(0))
            : NumberType.FLOAT32;
    ArrayWriter values =
        new Labelled(group)
            .byDraw(snapshots.length(), snapshots::draw)
            .array(variable.name(), type, variable.dimensions());
    for (int chain = 0; chain < fit.draws().chains(); chain++) {
      for (int index = 0; index < snapshots.length(); index++) {
        Object snapshot = snapshots.read(chain, index);
        if (snapshot instanceof int[] whole) {
          values.put(whole.length, entry -> whole[entry]);
        } else {
          values.put((float[]) snapshot);
        }
      }
    }
  }
}
