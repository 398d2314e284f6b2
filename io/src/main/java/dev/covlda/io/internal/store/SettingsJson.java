package dev.covlda.io.internal.store;

import dev.covlda.CovariateLda;
import dev.covlda.Dispersion;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.PriorScale;
import dev.covlda.internal.run.Settings;
import dev.covlda.io.internal.output.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Settings as JSON, each under the name and in the form of its flag. */
public final class SettingsJson {
  private static final String AUTO = "auto";
  private static final Set<String> LENGTH = Set.of("draws", "until-ess", "max-draws");

  private SettingsJson() {}

  public static Json write(Settings settings) {
    Settings.Model model = settings.model();
    Settings.Sampler sampler = settings.sampler();
    List<Object> variances = new ArrayList<>(List.of(model.priorVariance()));
    model.termVariances().forEach((term, variance) -> variances.add(term + "=" + variance));
    return new Json()
        .put("clusters", model.clusters() == null ? AUTO : model.clusters())
        .put("max-clusters", model.maxClusters())
        .put("method", word(model.method()))
        .put("prior-scale", word(model.priorScale()))
        .put("dispersion", word(model.dispersion()))
        .put(
            "composition-prior", model.compositionPrior() == null ? AUTO : model.compositionPrior())
        .put("prior-variance", variances)
        .put("max-dispersion", model.maxDispersion())
        .put("stick-prior", model.stickPrior())
        .put("share", model.share())
        .put("seed", sampler.seed())
        .put("chains", sampler.chains())
        .put("warmup", sampler.warmup())
        .put("thin", sampler.thin())
        .put("kernel", word(sampler.kernel()))
        .put("starts", sampler.starts())
        .put("independent-starts", sampler.independentStarts())
        .put("stick-iterations", sampler.stickIterations())
        .put("gradient-moves", word(sampler.gradientMoves()))
        .put("keep-all-draws", sampler.keepAllDraws())
        .put("draws", settings.length().draws())
        .put("until-ess", settings.length().untilEss())
        .put("max-draws", settings.length().maxDraws());
  }

  /** Reads what {@link #write} wrote. A setting that an older file lacks keeps its default. */
  public static Settings read(Json stored) {
    Json json = write(Settings.of(CovariateLda.builder().seed(0).build())).putAll(stored);
    CovariateLda.Builder builder =
        CovariateLda.builder()
            .maxClusters(json.number("max-clusters").intValue())
            .method(choice(Method.class, json.text("method")))
            .priorScale(choice(PriorScale.class, json.text("prior-scale")))
            .dispersion(choice(Dispersion.class, json.text("dispersion")))
            .maxDispersion(json.real("max-dispersion"))
            .stickPrior(json.real("stick-prior"))
            .share(json.real("share"))
            .seed(json.number("seed").longValue())
            .chains(json.number("chains").intValue())
            .warmup(json.number("warmup").intValue())
            .thin(json.number("thin").intValue())
            .kernel(choice(Kernel.class, json.text("kernel")))
            .starts(json.number("starts").intValue())
            .independentStarts(json.flag("independent-starts"))
            .stickIterations(json.number("stick-iterations").intValue())
            .gradientMoves(choice(GradientMoves.class, json.text("gradient-moves")))
            .keepAllDraws(json.flag("keep-all-draws"))
            .draws(json.number("draws").intValue())
            .untilEss(json.number("until-ess").intValue())
            .maxDraws(json.number("max-draws").intValue());
    if (!AUTO.equals(json.get("clusters"))) {
      builder.clusters(json.number("clusters").intValue());
    }
    setPriors(
        builder,
        String.valueOf(json.get("composition-prior")),
        json.list("prior-variance", Object.class, Object::toString));
    return Settings.of(builder.build());
  }

  /** Applies the two settings that are more than a number or a word. */
  public static void setPriors(
      CovariateLda.Builder builder, String compositionPrior, List<String> priorVariances) {
    if (!compositionPrior.equalsIgnoreCase(AUTO)) {
      builder.compositionPrior(number(compositionPrior, "composition-prior must be auto or"));
    }
    for (String given : priorVariances) {
      // A term such as I(year >= 2020) has an equals sign of its own.
      int split = given.lastIndexOf('=');
      double variance = number(given.substring(split + 1), "prior-variance must be TERM=number or");
      if (split < 0) {
        builder.priorVariance(variance);
      } else {
        builder.priorVariance(given.substring(0, split).strip(), variance);
      }
    }
  }

  /** Returns, in words, the changes that would alter draws already made. */
  static List<String> changes(Settings before, Settings now) {
    Json old = write(before);
    Json current = write(now);
    return old.keys().stream()
        .filter(key -> !LENGTH.contains(key) && !Objects.equals(old.get(key), current.get(key)))
        .map(key -> "--" + key + " is " + current.get(key) + ", not " + old.get(key))
        .toList();
  }

  /** Returns a choice as it is typed: TWO_STAGE is two-stage. */
  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static <E extends Enum<E>> E choice(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static double number(String text, String rule) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(rule + " a number, not '" + text + "'", e);
    }
  }
}
