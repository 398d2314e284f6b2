package dev.covlda.internal.fit;

import dev.covlda.Estimate;
import dev.covlda.KeptDraws;
import dev.covlda.Posterior;
import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.checks.ModelChecks;
import dev.covlda.internal.checks.UnitLikelihood;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** The public face of a {@link FitResult}. */
public record ResultPosterior(FitResult result, Supplier<List<Concern>> concerns)
    implements Posterior {
  /** Has the warnings that need no covariates beyond the design. */
  public ResultPosterior(FitResult result) {
    this(result, () -> concerns(result));
  }

  private static List<Concern> concerns(FitResult result) {
    List<Concern> misfits =
        ModelChecks.of(result, List.of()).stream().map(Finding::warning).toList();
    return FitSummary.of(result, 0.95).withWarnings(misfits).warnings();
  }

  @Override
  public int clusters() {
    return result.clusters();
  }

  @Override
  public List<String> terms() {
    return result.design().terms();
  }

  @Override
  public List<String> unitNames() {
    return result.counts().unitNames();
  }

  @Override
  public List<String> categoryNames() {
    return result.counts().categoryNames();
  }

  @Override
  public Estimate coefficient(int cluster, String term) {
    if (!terms().contains(term)) {
      throw new IllegalArgumentException("no term '" + term + "' among " + terms());
    }
    Objects.checkIndex(cluster, clusters());
    return estimate(result.draws().layout().coefficient(cluster, terms().indexOf(term)));
  }

  @Override
  public Estimate dispersion(int cluster) {
    return estimate(result.draws().layout().dispersion(Objects.checkIndex(cluster, clusters())));
  }

  private synchronized Estimate estimate(int column) {
    return Estimate.of(result.draws().column(column));
  }

  @Override
  public double share(int cluster) {
    return result.facts().clusters().get(cluster).share();
  }

  @Override
  public double[] composition(int cluster) {
    return result.means().composition()[cluster].clone();
  }

  @Override
  public double[] abundance(int unit) {
    return result.means().abundanceOf(Objects.checkIndex(unit, result.counts().units()));
  }

  @Override
  public double[] proportions(int unit) {
    return result.means().proportionsOf(unit, result.counts().unitTotal(unit));
  }

  @Override
  public double coherence(int cluster) {
    return result.facts().clusters().get(cluster).coherence();
  }

  @Override
  public OptionalDouble survival(int cluster, String term) {
    double mean = coefficient(cluster, term).mean();
    RunFacts.Survival survival = result.facts().clusters().get(cluster).survival();
    return survival == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(survival.of(terms().indexOf(term), mean));
  }

  @Override
  public OptionalDouble stability(int cluster) {
    Double stability = result.facts().clusters().get(cluster).stability();
    return stability == null ? OptionalDouble.empty() : OptionalDouble.of(stability);
  }

  @Override
  public KeptDraws compositionDraws(int cluster) {
    int categories = result.counts().categories();
    int first = Objects.checkIndex(cluster, clusters()) * categories;
    return new Kept<>(this, result.compositions(), categories, all -> at -> all[first + at]);
  }

  @Override
  public KeptDraws abundanceDraws(int cluster) {
    int clusters = clusters();
    Objects.checkIndex(cluster, clusters);
    return new Kept<>(
        this,
        result.abundances(),
        result.counts().units(),
        all -> unit -> all[unit * clusters + cluster]);
  }

  @Override
  public Estimate logLikelihood() {
    return estimate(result.draws().layout().first(PaperVariables.LOG_LIKELIHOOD));
  }

  @Override
  public KeptDraws logLikelihoodByUnit() {
    return new Kept<>(
        this, UnitLikelihood.of(result), result.counts().units(), all -> unit -> all[unit]);
  }

  /** So many entries of each snapshot. */
  private record Kept<A>(
      ResultPosterior owner,
      Snapshots<A> snapshots,
      int size,
      Function<A, IntToDoubleFunction> entries)
      implements KeptDraws {
    @Override
    public int chains() {
      return owner.result.draws().chains();
    }

    @Override
    public int length() {
      return snapshots.length();
    }

    @Override
    public int draw(int index) {
      return snapshots.draw(index);
    }

    @Override
    public double[] values(int chain, int index) {
      double[] values = new double[size];
      synchronized (owner) {
        Arrays.setAll(
            values, entries.apply(snapshots.read(Objects.checkIndex(chain, chains()), index)));
      }
      return values;
    }
  }

  @Override
  public long seed() {
    return result.settings().get(Settings.SEED);
  }

  @Override
  public boolean vectorized() {
    return result.facts().vectorized();
  }

  @Override
  public List<String> warnings() {
    return diagnose().stream().map(Warning::message).toList();
  }

  @Override
  public synchronized List<Warning> diagnose() {
    return concerns.get().stream().map(Concern::forBuilder).toList();
  }
}
