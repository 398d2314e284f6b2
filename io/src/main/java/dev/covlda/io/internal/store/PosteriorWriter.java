package dev.covlda.io.internal.store;

import static dev.covlda.io.internal.hdf5.NumberType.FLOAT32;
import static dev.covlda.io.internal.hdf5.NumberType.FLOAT64;

import dev.covlda.Counts;
import dev.covlda.Dispersion;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.io.internal.hdf5.ArrayWriter;
import dev.covlda.io.internal.hdf5.Hdf5Writer;
import dev.covlda.io.internal.hdf5.Hdf5Writer.Group;
import dev.covlda.io.internal.hdf5.NumberType;
import dev.covlda.io.internal.hdf5.Variable;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Writes the groups of fit.h5 that hold draws and means. Labels count from 1. */
final class PosteriorWriter {
  private final Hdf5Writer file;
  private final FitResult fit;
  private final Counts counts;

  PosteriorWriter(Hdf5Writer file, FitResult fit) {
    this.file = file;
    this.fit = fit;
    counts = fit.counts();
  }

  void write() {
    writeDraws();
    writeMeans();
    if (fit.compositions().length() > 0) {
      writeCompositions();
    }
    if (fit.abundances().length() > 0) {
      writeAbundances();
    }
  }

  private void writeDraws() {
    Draws draws = fit.draws();
    DrawLayout layout = draws.layout();
    Group posterior = file.group("posterior");
    Variable chain = chains(posterior);
    Variable draw = draws(posterior, draws.length(), index -> index);
    Variable cluster = clusters(posterior);
    Variable term = posterior.dimension("term", fit.design().terms());
    ArrayWriter beta = posterior.array("beta", FLOAT64, chain, draw, cluster, term);
    ArrayWriter dispersion =
        fit.settings().model().dispersion() == Dispersion.SHARED
            ? posterior.array("dispersion", FLOAT64, chain, draw)
            : posterior.array("dispersion", FLOAT64, chain, draw, cluster);
    ArrayWriter concentration = posterior.array("concentration", FLOAT64, chain, draw);

    Group stats = file.group("sample_stats");
    Variable[] byDraw = {chains(stats), draws(stats, draws.length(), index -> index)};
    ArrayWriter logLikelihood = stats.array("log_likelihood", FLOAT64, byDraw);
    ArrayWriter logPosterior = stats.array("lp", FLOAT64, byDraw);

    double[] row = new double[layout.columns()];
    for (int position = 0; position < draws.chains(); position++) {
      for (int index = 0; index < draws.length(); index++) {
        draws.read(position, index, row);
        beta.put(layout.coefficients(), column -> row[column]);
        dispersion.put(layout.dispersions(), each -> row[layout.dispersion(each)]);
        concentration.put(row[layout.concentration()]);
        logLikelihood.put(row[layout.logLikelihood()]);
        logPosterior.put(row[layout.logPosterior()]);
      }
    }
  }

  private void writeMeans() {
    Group group = file.group("posterior_mean");
    Variable cluster = clusters(group);
    Variable unit = group.dimension("unit", counts.unitNames());
    Variable category = group.dimension("category", counts.categoryNames());
    ArrayWriter composition = group.array("composition", FLOAT64, cluster, category);
    for (double[] row : fit.means().composition()) {
      composition.put(row.length, index -> row[index]);
    }
    group.array("abundance", FLOAT32, unit, cluster).put(fit.means().abundance());
    group.array("rate_share", FLOAT32, unit, cluster).put(fit.means().rateShare());
  }

  private void writeCompositions() {
    Snapshots<float[]> snapshots = fit.compositions();
    Group group = file.group("composition_draws");
    ArrayWriter values =
        group.array(
            "composition",
            FLOAT32,
            chains(group),
            draws(group, snapshots.length(), snapshots::draw),
            clusters(group),
            group.dimension("category", counts.categoryNames()));
    forEach(snapshots, values::put);
  }

  private void writeAbundances() {
    Snapshots<int[]> snapshots = fit.abundances();
    int largest = IntStream.range(0, counts.units()).map(counts::unitTotal).max().orElse(0);
    Group group = file.group("abundance_draws");
    ArrayWriter values =
        group.array(
            "abundance",
            NumberType.forCounts(largest),
            chains(group),
            draws(group, snapshots.length(), snapshots::draw),
            group.dimension("unit", counts.unitNames()),
            clusters(group));
    forEach(snapshots, snapshot -> values.put(snapshot.length, index -> snapshot[index]));
  }

  private <A> void forEach(Snapshots<A> snapshots, Consumer<A> action) {
    for (int chain = 0; chain < fit.draws().chains(); chain++) {
      for (int index = 0; index < snapshots.length(); index++) {
        action.accept(snapshots.read(chain, index));
      }
    }
  }

  private Variable chains(Group group) {
    return group.dimension(
        "chain", fit.draws().chains(), index -> fit.facts().chains().get(index).id() + 1);
  }

  private static Variable draws(Group group, int length, IntUnaryOperator draw) {
    return group.dimension("draw", length, index -> draw.applyAsInt(index) + 1);
  }

  private Variable clusters(Group group) {
    return group.dimension("cluster", fit.clusters(), index -> index + 1);
  }
}
