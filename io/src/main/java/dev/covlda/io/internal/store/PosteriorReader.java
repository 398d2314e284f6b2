package dev.covlda.io.internal.store;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.hdf5.ArrayReader;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Reads what {@link PosteriorWriter} wrote. Draws stay on disk until asked for. */
final class PosteriorReader {
  private PosteriorReader() {}

  static FitResult read(
      Hdf5Reader file,
      int format,
      Settings settings,
      Counts counts,
      Design design,
      RunFacts facts) {
    List<DrawVariable> variables =
        format == 1
            ? PaperVariables.all(
                settings,
                facts.clusters().size(),
                design.terms().size(),
                counts.units(),
                counts.categories())
            : VariablesJson.read(file.text(VariablesJson.PATH));
    DrawLayout layout = new DrawLayout(variables);
    return new FitResult(
        settings,
        counts,
        design,
        new StoredDraws(
            layout, layout.variables().stream().map(each -> array(file, each)).toList()),
        variables.stream()
            .filter(each -> each.kind().large())
            .<Snapshots<?>>map(each -> snapshots(file, each))
            .toList(),
        new Means(
            DataGroups.rows(file.array("posterior_mean/composition")),
            file.array("posterior_mean/abundance").floats(),
            file.array("posterior_mean/rate_share").floats()),
        facts);
  }

  private static ArrayReader array(Hdf5Reader file, DrawVariable variable) {
    return file.array(VariablesJson.group(variable) + "/" + variable.name());
  }

  private static Snapshots<?> snapshots(Hdf5Reader file, DrawVariable variable) {
    String group = VariablesJson.group(variable);
    if (!file.hasGroup(group)) {
      return Snapshots.of(variable, new int[0], (chain, snapshot) -> new int[0]);
    }
    ArrayReader array = array(file, variable);
    int[] draws =
        Arrays.stream(file.array(group + "/draw").ints()).map(label -> label - 1).toArray();
    int size = variable.size();
    return Snapshots.<Object>of(
        variable,
        draws,
        (chain, snapshot) -> {
          long first = ((long) chain * draws.length + snapshot) * size;
          return variable.kind() == DrawVariable.Kind.LARGE_COUNTS
              ? array.ints(first, size)
              : array.floats(first, size);
        });
  }

  private record StoredDraws(DrawLayout layout, List<ArrayReader> arrays) implements Draws {
    @Override
    public int chains() {
      return arrays.get(0).length(0);
    }

    @Override
    public int length() {
      return arrays.get(0).length(1);
    }

    @Override
    public void read(int chain, int draw, double[] row) {
      long index = (long) chain * length() + Objects.checkIndex(draw, length());
      for (int at = 0, column = 0; at < arrays.size(); at++) {
        int size = layout.variables().get(at).size();
        arrays.get(at).read(index * size, row, column, size);
        column += size;
      }
    }
  }
}
