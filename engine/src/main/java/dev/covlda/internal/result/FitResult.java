package dev.covlda.internal.result;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.internal.settings.Settings;
import java.util.List;
import java.util.Optional;

/**
 * A fit. Throughout, clusters are matched across chains and numbered from 0 by decreasing share,
 * and coefficients are in the units of the design.
 *
 * @param snapshots the draws of each large variable
 */
public record FitResult(
    Settings settings,
    Counts counts,
    Design design,
    Draws draws,
    List<Snapshots<?>> snapshots,
    Means means,
    RunFacts facts) {
  public int clusters() {
    return draws.layout().clusters();
  }

  /** Returns the iterations between kept draws, whether they were given or chosen. */
  public int thin() {
    RunFacts.Effort effort = facts.effort();
    return effort == null ? settings.get(Settings.THIN).orElse(1) : effort.thin();
  }

  /** Returns how many independent starts ran. */
  public int starts() {
    RunFacts.Effort effort = facts.effort();
    return effort == null ? settings.fixedStarts() : effort.starts();
  }

  /** Returns draws of phi, each {@code [cluster * categories + category]}. */
  public Snapshots<float[]> compositions() {
    return floats(PaperVariables.COMPOSITION);
  }

  /** Returns draws of n, each {@code [unit * clusters + cluster]}. There may be none. */
  @SuppressWarnings("unchecked")
  public Snapshots<int[]> abundances() {
    return (Snapshots<int[]>) large(PaperVariables.ABUNDANCE);
  }

  @SuppressWarnings("unchecked")
  public Snapshots<float[]> floats(String name) {
    return (Snapshots<float[]>) large(name);
  }

  private Snapshots<?> large(String name) {
    return snapshots.stream()
        .filter(each -> each.variable().name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a dimension's labels, unless it is only numbered. */
  public Optional<List<String>> labels(Dimension dimension) {
    List<RandomTerm> random = design.randomTerms();
    if (dimension.name().startsWith(Dimension.LEVEL)) {
      int number = Integer.parseInt(dimension.name().substring(Dimension.LEVEL.length()));
      return Optional.of(random.get(number - 1).levels());
    }
    return switch (dimension.name()) {
      case Dimension.RANDOM_TERM -> Optional.of(random.stream().map(RandomTerm::name).toList());
      case Dimension.FIELD ->
          Optional.of(random.stream().filter(RandomTerm::isField).map(RandomTerm::name).toList());
      case Dimension.TERM -> Optional.of(design.terms());
      case Dimension.CATEGORY -> Optional.of(counts.categoryNames());
      case Dimension.UNIT -> Optional.of(counts.unitNames());
      default -> Optional.empty();
    };
  }

  public FitResult with(RunFacts other) {
    return new FitResult(settings, counts, design, draws, snapshots, means, other);
  }

  /** Returns the size of the table that was fitted, of which {@link #counts} may be a sample. */
  public TableSize size() {
    TableSize whole = facts.whole();
    return whole == null ? TableSize.of(counts) : whole;
  }
}
