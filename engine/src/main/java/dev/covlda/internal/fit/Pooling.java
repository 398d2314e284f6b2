package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.run.Arithmetic;
import dev.covlda.internal.run.ChainLog;
import dev.covlda.internal.run.ChainSeries;
import dev.covlda.internal.run.CompositionMean;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.summary.Coherence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Matches the stored chains' clusters and pools their means, holding one chain at a time. */
final class Pooling {
  private final Counts counts;
  private final Plan plan;
  private final int clusters;
  private final double[][] composition;
  private final double[] shares;
  private final float[] abundance;
  private final float[] rateShare;
  private final List<int[]> matches = new ArrayList<>();

  private Pooling(Counts counts, Plan plan) {
    this.counts = counts;
    this.plan = plan;
    clusters = plan.clusters();
    composition = new double[clusters][counts.categories()];
    shares = new double[clusters];
    abundance = new float[counts.units() * clusters];
    rateShare = new float[abundance.length];
  }

  /** Returns the result so far; it is partial unless every chain has {@code wanted} draws. */
  static Optional<FitResult> pool(
      Counts counts,
      Design design,
      Settings settings,
      Plan plan,
      RunStore store,
      IntFunction<String> slots,
      int wanted) {
    ChainLog[] logs = new ChainLog[settings.get(Settings.CHAINS)];
    for (int id = 0; id < logs.length; id++) {
      logs[id] = new ChainLog();
      Checkpoints.load(store, slots.apply(id), List.of(logs[id].section(new Arithmetic())));
    }
    boolean partial = Arrays.stream(logs).anyMatch(log -> log.draws < wanted);
    int length =
        partial
            ? mostUsefulLength(logs)
            : Arrays.stream(logs).mapToInt(log -> log.draws).min().orElseThrow();
    if (length == 0) {
      return Optional.empty();
    }
    int[] ids = IntStream.range(0, logs.length).filter(id -> logs[id].draws >= length).toArray();
    Pooling pooling = new Pooling(counts, plan);
    Arithmetic arithmetic = new Arithmetic();
    ChainSeries series =
        new ChainSeries(
            PaperVariables.all(
                settings,
                plan.clusters(),
                design.terms().size(),
                counts.units(),
                counts.categories()));
    for (int id : ids) {
      CompositionMean mean = new CompositionMean(plan.clusters(), counts.categories());
      UnitMeans units = new UnitMeans(counts.units(), plan.clusters());
      Checkpoints.load(
          store,
          slots.apply(id),
          List.of(
              new ChainLog().section(arithmetic),
              series.section(),
              mean.section(),
              UnitMeans.section(() -> units),
              arithmetic.section()));
      pooling.add(mean, units, 1.0 / ids.length);
    }
    MatchedDraws draws =
        new MatchedDraws(
            store,
            series.layout(),
            Arrays.stream(ids).mapToObj(slots).toList(),
            pooling.sortByShare(),
            length);
    RunFacts facts =
        new RunFacts(
            pooling.clusterFacts(design.terms().size()),
            Arrays.stream(ids).mapToObj(id -> logs[id].facts(id)).toList(),
            plan.stickBreaking(),
            arithmetic.vectorized(),
            arithmetic.description(),
            partial,
            WholeTable.load(store),
            plan.effort(settings));
    Means means = new Means(pooling.composition, pooling.abundance, pooling.rateShare);
    means.weighByClumpSize(draws);
    return Optional.of(
        new FitResult(
            settings,
            counts,
            design,
            draws,
            series.large().stream().<Snapshots<?>>map(draws::snapshots).toList(),
            means,
            facts));
  }

  /** Chains of a running fit differ in length. Leaving the short ones out may keep more draws. */
  private static int mostUsefulLength(ChainLog[] logs) {
    int best = 0;
    long mostDraws = 0;
    for (ChainLog candidate : logs) {
      long draws =
          candidate.draws * Arrays.stream(logs).filter(log -> log.draws >= candidate.draws).count();
      if (draws > mostDraws) {
        mostDraws = draws;
        best = candidate.draws;
      }
    }
    return best;
  }

  private void add(CompositionMean mean, UnitMeans units, double weight) {
    double[][] own = mean.composition();
    double[] ownShares = mean.shares();
    int[] match =
        matches.isEmpty()
            ? IntStream.range(0, clusters).toArray()
            : Assignment.matchCompositions(normalised(), own);
    matches.add(match);
    for (int cluster = 0; cluster < clusters; cluster++) {
      shares[cluster] += weight * ownShares[match[cluster]];
      for (int category = 0; category < counts.categories(); category++) {
        composition[cluster][category] += weight * own[match[cluster]][category];
      }
    }
    units.addTo(abundance, rateShare, match, weight);
  }

  /** Returns the mean composition of the chains added so far. */
  private double[][] normalised() {
    double total = Arrays.stream(composition[0]).sum();
    return Arrays.stream(composition)
        .map(row -> Arrays.stream(row).map(value -> value / total).toArray())
        .toArray(double[][]::new);
  }

  /** Renumbers the clusters, and returns each chain's own number for each. */
  private int[][] sortByShare() {
    int[] order = Ranking.decreasing(shares);
    double[] oldShares = shares.clone();
    double[][] oldComposition = composition.clone();
    Arrays.setAll(shares, cluster -> oldShares[order[cluster]]);
    Arrays.setAll(composition, cluster -> oldComposition[order[cluster]]);
    float[] old = new float[clusters];
    for (float[] table : List.of(abundance, rateShare)) {
      for (int first = 0; first < table.length; first += clusters) {
        System.arraycopy(table, first, old, 0, clusters);
        for (int cluster = 0; cluster < clusters; cluster++) {
          table[first + cluster] = old[order[cluster]];
        }
      }
    }
    return matches.stream()
        .map(match -> Arrays.stream(order).map(cluster -> match[cluster]).toArray())
        .toArray(int[][]::new);
  }

  private List<RunFacts.Cluster> clusterFacts(int terms) {
    double[] coherence = Coherence.of(counts, composition);
    Rivals.Verdicts verdicts = plan.rivals().judge(composition, terms);
    return IntStream.range(0, clusters)
        .mapToObj(
            cluster ->
                new RunFacts.Cluster(
                    shares[cluster],
                    coherence[cluster],
                    verdicts.stability(cluster),
                    verdicts.survival(cluster)))
        .toList();
  }
}
