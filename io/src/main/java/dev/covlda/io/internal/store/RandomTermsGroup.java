package dev.covlda.io.internal.store;

import static dev.covlda.io.internal.hdf5.NumberType.FLOAT64;
import static dev.covlda.io.internal.hdf5.NumberType.INT32;

import dev.covlda.RandomTerm;
import dev.covlda.io.internal.hdf5.ArrayWriter;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.hdf5.Variable;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The group of fit.h5 that holds a design's random terms. The levels of all terms stand in one
 * list, so that the number of datasets is fixed. A position is NaN along the axes that it lacks.
 */
final class RandomTermsGroup {
  private static final String NAME = "random_terms";
  private static final int AXES = 3;

  private RandomTermsGroup() {}

  static void write(Hdf5Writer file, List<RandomTerm> terms, List<String> unitNames) {
    if (terms.isEmpty()) {
      return;
    }
    Hdf5Writer.Group group = file.group(NAME);
    Variable name = group.dimension("random_term", terms.stream().map(RandomTerm::name).toList());
    Variable unit = group.dimension("unit", unitNames);
    List<String> labels = terms.stream().flatMap(term -> term.levels().stream()).toList();
    Variable level = group.dimension("level", labels.size());
    group.texts("label", level, labels);
    ArrayWriter places = group.array("level_index", INT32, name, unit);
    ArrayWriter weights = group.array("weight", FLOAT64, name, unit);
    ArrayWriter positions =
        group.array("position", FLOAT64, level, group.dimension("axis", AXES, axis -> axis + 1));
    int before = 0;
    for (RandomTerm term : terms) {
      int first = before;
      places.put(term.units(), row -> first + term.level(row));
      weights.put(term.units(), term::weight);
      for (int at = 0; at < term.levels().size(); at++) {
        double[] position = term.isField() ? term.position(at) : new double[0];
        positions.put(AXES, axis -> axis < position.length ? position[axis] : Double.NaN);
      }
      before += term.levels().size();
    }
  }

  static List<RandomTerm> read(Hdf5Reader file) {
    if (!file.hasGroup(NAME)) {
      return List.of();
    }
    List<String> names = file.texts(NAME + "/random_term");
    List<String> labels = file.texts(NAME + "/label");
    int[] places = file.array(NAME + "/level_index").ints();
    double[][] weights = DataGroups.rows(file.array(NAME + "/weight"));
    double[] positions = file.array(NAME + "/position").doubles(0, labels.size() * AXES);
    List<RandomTerm> terms = new ArrayList<>();
    for (int term = 0; term < names.size(); term++) {
      int units = weights[term].length;
      int[] levels = Arrays.copyOfRange(places, term * units, (term + 1) * units);
      double[][] axes = coordinates(positions, levels);
      terms.add(
          axes.length > 0
              ? RandomTerm.field(names.get(term), axes)
              : RandomTerm.slopes(names.get(term), Names.select(labels, levels), weights[term]));
    }
    return terms;
  }

  private static double[][] coordinates(double[] positions, int[] levels) {
    List<double[]> axes = new ArrayList<>();
    while (axes.size() < AXES && !Double.isNaN(positions[levels[0] * AXES + axes.size()])) {
      int axis = axes.size();
      axes.add(Arrays.stream(levels).mapToDouble(at -> positions[at * AXES + axis]).toArray());
    }
    return axes.toArray(double[][]::new);
  }
}
