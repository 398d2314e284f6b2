package dev.covlda.internal.summary;

import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import java.util.List;
import java.util.stream.Stream;

/** The verdict on one cluster, so that one which wanders does not condemn the rest. */
public enum Standing {
  SOUND,
  /** Its draws have settled, but are too few to fix the ends of every interval. */
  ROUGH,
  /** Other starts that fit about as well often lack it. */
  CONTESTED,
  /** Its chains disagree, or are too short to tell. */
  UNSETTLED;

  public static Standing of(FitResult fit, FitSummary summary, int cluster) {
    int terms = fit.design().terms().size();
    List<ParameterSummary> dispersions = summary.dispersions();
    List<ParameterSummary> own =
        Stream.of(
                summary.coefficients().subList(cluster * terms, (cluster + 1) * terms).stream()
                    .map(FitSummary.Coefficient::posterior),
                summary.others().stream()
                    .filter(other -> other.cluster() == cluster)
                    .map(NamedParameter::posterior),
                Stream.ofNullable(dispersions.size() == 1 ? null : dispersions.get(cluster)))
            .flatMap(each -> each)
            .toList();
    if (!own.stream()
        .allMatch(
            each -> each.rhat() <= FitSummary.HIGHEST_RHAT && each.frozenChains().isEmpty())) {
      return UNSETTLED;
    }
    if (contested(fit, cluster)) {
      return CONTESTED;
    }
    return own.stream().anyMatch(each -> each.leastEss() < FitSummary.LEAST_ESS) ? ROUGH : SOUND;
  }

  public static boolean contested(FitResult fit, int cluster) {
    RunFacts.Survival survival = fit.facts().clusters().get(cluster).survival();
    return survival != null && survival.found() < FitSummary.LEAST_SURVIVAL * survival.starts();
  }
}
