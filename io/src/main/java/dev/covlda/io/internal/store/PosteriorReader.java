package dev.covlda.io.internal.store;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.run.Settings;
import dev.covlda.io.internal.hdf5.ArrayReader;
import dev.covlda.io.internal.hdf5.Hdf5Reader;
import java.util.Objects;
import java.util.function.LongFunction;

/** Reads what {@link PosteriorWriter} wrote. Draws stay on disk until asked for. */
final class PosteriorReader {
  private PosteriorReader() {}

  private interface Slice<A> {
    A read(ArrayReader array, long first, int count);
  }

  static FitResult read(
      Hdf5Reader file, Settings settings, Counts counts, Design design, RunFacts facts) {
    return new FitResult(
        settings,
        counts,
        design,
        new StoredDraws(file),
        snapshots(file, "composition", ArrayReader::floats),
        snapshots(file, "abundance", ArrayReader::ints),
        new Means(
            DataGroups.rows(file.array("posterior_mean/composition")),
            file.array("posterior_mean/abundance").floats(),
            file.array("posterior_mean/rate_share").floats()),
        facts);
  }

  private static <A> Snapshots<A> snapshots(Hdf5Reader file, String name, Slice<A> slice) {
    String group = name + "_draws";
    if (!file.hasGroup(group)) {
      return new StoredSnapshots<>(
          new int[0],
          index -> {
            throw new IndexOutOfBoundsException(index);
          });
    }
    ArrayReader array = file.array(group + "/" + name);
    int size = array.length(2) * array.length(3);
    return new StoredSnapshots<>(
        file.array(group + "/draw").ints(), index -> slice.read(array, index * size, size));
  }

  private record StoredSnapshots<A>(int[] labels, LongFunction<A> values) implements Snapshots<A> {
    @Override
    public int length() {
      return labels.length;
    }

    @Override
    public int draw(int snapshot) {
      return labels[snapshot] - 1;
    }

    @Override
    public A read(int chain, int snapshot) {
      return values.apply((long) chain * length() + Objects.checkIndex(snapshot, length()));
    }
  }

  private static final class StoredDraws implements Draws {
    private final ArrayReader beta;
    private final ArrayReader dispersion;
    private final ArrayReader concentration;
    private final ArrayReader logLikelihood;
    private final ArrayReader logPosterior;
    private final DrawLayout layout;

    StoredDraws(Hdf5Reader file) {
      beta = file.array("posterior/beta");
      dispersion = file.array("posterior/dispersion");
      concentration = file.array("posterior/concentration");
      logLikelihood = file.array("sample_stats/log_likelihood");
      logPosterior = file.array("sample_stats/lp");
      int dispersions = dispersion.rank() == 2 ? 1 : dispersion.length(2);
      layout = new DrawLayout(beta.length(2), beta.length(3), dispersions);
    }

    @Override
    public DrawLayout layout() {
      return layout;
    }

    @Override
    public int chains() {
      return beta.length(0);
    }

    @Override
    public int length() {
      return beta.length(1);
    }

    @Override
    public void read(int chain, int draw, double[] row) {
      long index = (long) chain * length() + Objects.checkIndex(draw, length());
      beta.read(index * layout.coefficients(), row, 0, layout.coefficients());
      dispersion.read(
          index * layout.dispersions(), row, layout.dispersion(0), layout.dispersions());
      concentration.read(index, row, layout.concentration(), 1);
      logLikelihood.read(index, row, layout.logLikelihood(), 1);
      logPosterior.read(index, row, layout.logPosterior(), 1);
    }
  }
}
