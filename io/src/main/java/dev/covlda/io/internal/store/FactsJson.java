package dev.covlda.io.internal.store;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.TableSize;
import dev.covlda.io.internal.output.Json;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A fit's facts as JSON, for fit.h5 and run.json. Chains and categories are numbered from 1. */
public final class FactsJson {
  private FactsJson() {}

  public static Json write(RunFacts facts) {
    Json json =
        new Json()
            .put("partial", facts.partial())
            .put("vectorized", facts.vectorized())
            .put("arithmetic", facts.arithmetic())
            .put("by_cluster", facts.clusters().stream().map(FactsJson::cluster).toList())
            .put("by_chain", facts.chains().stream().map(FactsJson::chain).toList())
            .put("stick_breaking", stickBreaking(facts.stickBreaking()));
    RunFacts.Effort effort = facts.effort();
    if (effort != null) {
      json.put(
          "effort",
          new Json()
              .put("starts", effort.starts())
              .put("agreeing", effort.agreeing())
              .put("thin", effort.thin()));
    }
    TableSize whole = facts.whole();
    return whole == null ? json : json.put("whole_table", size(whole));
  }

  public static RunFacts read(Json json) {
    return new RunFacts(
        json.list("by_cluster", Json.class, FactsJson::readCluster),
        json.list("by_chain", Json.class, FactsJson::readChain),
        json.has("stick_breaking") ? readStickBreaking(json.object("stick_breaking")) : null,
        json.flag("vectorized"),
        json.text("arithmetic"),
        json.flag("partial"),
        json.has("whole_table") ? readSize(json.object("whole_table")) : null,
        json.has("effort") ? readEffort(json.object("effort")) : null);
  }

  private static RunFacts.Effort readEffort(Json json) {
    return new RunFacts.Effort(
        json.number("starts").intValue(),
        json.number("agreeing").intValue(),
        json.number("thin").intValue());
  }

  private static Json size(TableSize size) {
    return new Json()
        .put("units", size.units())
        .put("cells", size.cells())
        .put("tokens", size.tokens())
        .put(
            "unused_categories",
            size.unusedCategories().stream().sorted().map(at -> at + 1).toList());
  }

  private static TableSize readSize(Json json) {
    return new TableSize(
        json.number("units").longValue(),
        json.number("cells").longValue(),
        json.number("tokens").longValue(),
        Set.copyOf(json.list("unused_categories", Number.class, at -> at.intValue() - 1)));
  }

  private static Json cluster(RunFacts.Cluster cluster) {
    Json json =
        new Json()
            .put("share", cluster.share())
            .put("coherence", cluster.coherence())
            .put("stability", cluster.stability());
    RunFacts.Survival survival = cluster.survival();
    return survival == null
        ? json
        : json.put(
            "survival",
            new Json()
                .put("starts", survival.starts())
                .put("found", survival.found())
                .put("rising", survival.rising()));
  }

  private static RunFacts.Cluster readCluster(Json json) {
    return new RunFacts.Cluster(
        json.real("share"),
        json.real("coherence"),
        optional(json, "stability"),
        json.has("survival") ? readSurvival(json.object("survival")) : null);
  }

  private static RunFacts.Survival readSurvival(Json json) {
    return new RunFacts.Survival(
        json.number("starts").intValue(),
        json.number("found").intValue(),
        json.list("rising", Number.class, Number::intValue));
  }

  private static Json chain(RunFacts.Chain chain) {
    return new Json()
        .put("chain", chain.id() + 1)
        .put("seconds_per_iteration", chain.secondsPerIteration())
        .put("block_acceptance", chain.blockAcceptance())
        .put("gradient_acceptance", chain.gradientAcceptance());
  }

  private static RunFacts.Chain readChain(Json json) {
    return new RunFacts.Chain(
        json.number("chain").intValue() - 1,
        json.real("seconds_per_iteration"),
        json.real("block_acceptance"),
        optional(json, "gradient_acceptance"));
  }

  private static @Nullable Json stickBreaking(RunFacts.@Nullable StickBreaking stage) {
    return stage == null
        ? null
        : new Json()
            .put("shares", stage.shares())
            .put("clusters_by_start", stage.clustersByStart())
            .put("by_share", stage.byShare())
            .put("chosen", stage.chosen());
  }

  private static RunFacts.StickBreaking readStickBreaking(Json json) {
    return new RunFacts.StickBreaking(
        json.list("shares", Number.class, Number::doubleValue),
        json.list("clusters_by_start", Number.class, Number::intValue),
        json.number("by_share").intValue(),
        json.number("chosen").intValue());
  }

  private static @Nullable Double optional(Json json, String key) {
    return json.has(key) ? json.real(key) : null;
  }
}
