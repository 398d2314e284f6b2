package dev.covlda.internal.settings;

import dev.covlda.Clumps;
import dev.covlda.Dispersion;
import dev.covlda.GradientMoves;
import dev.covlda.HeldOut;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.Model;
import dev.covlda.PriorScale;
import dev.covlda.Totals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Everything but the data that decides a fit's draws. A declaration here gives a setting its
 * default, its checks, its JSON and its flag. Errors name a setting as its flag does.
 */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MAX_CLUSTERS = 1000;

  private static final List<Setting<?>> DECLARED = new ArrayList<>();

  /** Empty to choose the number from the data. */
  public static final Setting<Optional<Integer>> CLUSTERS =
      declare(
          "clusters",
          Forms.orAuto(Forms.whole("K", 1, MAX_CLUSTERS), 1),
          Optional.empty(),
          "The number of clusters, or auto to choose it from the data.");

  public static final Setting<Long> SEED =
      derive(
          "seed",
          Forms.anyWhole(),
          settings -> ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE),
          "The seed. Default: one is drawn and recorded.");
  public static final Setting<Integer> MAX_CHOSEN =
      declare(
          "max-clusters",
          Forms.whole("K", 1, MAX_CLUSTERS),
          20,
          "The most clusters that stick-breaking, or the search for their number, may use.");
  public static final Setting<Model> MODEL =
      declare(
          "model",
          Forms.choice(Model.class),
          Model.PAPER,
          "The paper's model, or one for real data, which stands for --totals separate --clumps per-category --prior-variance auto.");
  public static final Setting<Totals> TOTALS =
      derive(
          "totals",
          Forms.choice(Totals.class),
          settings -> settings.robust() ? Totals.SEPARATE : Totals.SUM,
          "Whether a unit's total is the sum of its clusters' abundances, or has a regression of its own. Default: sum, or separate with --model robust.");
  public static final Setting<Clumps> CLUMPS =
      derive(
          "clumps",
          Forms.choice(Clumps.class),
          settings -> settings.robust() ? Clumps.PER_CATEGORY : Clumps.OFF,
          "Whether tokens arrive singly or in clumps, of one usual size or one for each category. Default: off, or per-category with --model robust.");
  public static final Setting<Method> METHOD =
      declare(
          "method",
          Forms.choice(Method.class),
          Method.JOINT,
          "Sample everything together; take compositions from a model without covariates; or reproduce the paper's biased update.");
  public static final Setting<PriorScale> PRIOR_SCALE =
      derive(
          "prior-scale",
          Forms.choice(PriorScale.class),
          settings -> settings.approach().priorScale(),
          "Put the coefficients' prior on centred and scaled columns, or on the columns as given. Default: scaled, or raw with --method published.");

  /** Empty to sample the concentration. */
  public static final Setting<Optional<Double>> COMPOSITION_PRIOR =
      derive(
          "composition-prior",
          Forms.orAuto(Forms.real(0.001, 1e6), 1.0),
          settings -> settings.approach().concentration(),
          "The compositions' Dirichlet concentration. Default: auto, which the joint method samples and the others set to 0.1.");

  public static final Setting<PriorVariances> PRIOR_VARIANCE =
      derive(
          "prior-variance",
          PriorVariances.FORM,
          settings -> settings.robust() ? PriorVariances.LEARNT : PriorVariances.PAPER,
          "The prior variance of all coefficients, or of one term's; auto learns that of the slopes. Repeatable. Default: 10, or auto with --model robust.");
  public static final Setting<Dispersion> DISPERSION =
      declare(
          "dispersion",
          Forms.choice(Dispersion.class),
          Dispersion.SHARED,
          "One dispersion for all clusters, or one for each.");
  public static final Setting<Double> MAX_DISPERSION =
      declare(
          "max-dispersion",
          Forms.real(0.01, 1e6),
          1000.0,
          "The upper end of the dispersion's uniform prior.");
  public static final Setting<Double> STICK_PRIOR =
      declare(
          "stick-prior",
          Forms.real(0.001, 1000),
          0.1,
          "The concentration of the stick-breaking model.");
  public static final Setting<Double> SHARE =
      declare(
          "share",
          Forms.real(0.01, 1),
          0.99,
          "The share of tokens that the chosen clusters must hold.");
  public static final Setting<HeldOut> HELD_OUT =
      derive(
          "held-out",
          Forms.choice(HeldOut.class),
          settings -> settings.clumped() ? HeldOut.CELLS : HeldOut.TOKENS,
          "What is held out to compare numbers of clusters. Default: tokens, or cells under clumps.");
  public static final Setting<Integer> STICK_ITERATIONS =
      declare(
          "stick-iterations",
          Forms.whole("N", 2, 1_000_000_000),
          1000,
          "The length of a stick-breaking run, half of it warm-up.");
  public static final Setting<Integer> CHAINS =
      declare("chains", Forms.whole("N", 1, 1024), 4, "The number of chains.");
  public static final Setting<Integer> WARMUP =
      declare(
          "warmup",
          Forms.whole("N", 0, 1_000_000_000),
          1000,
          "Iterations before a chain's first draw.");
  public static final Setting<Integer> DRAWS =
      declare("draws", Forms.whole("N", 1, 100_000_000), 1000, "Draws that each chain keeps.");

  /** Empty to let the diagnostics decide. */
  public static final Setting<Optional<Integer>> THIN =
      derive(
          "thin",
          Forms.orAuto(Forms.whole("N", 1, 1_000_000), 1),
          AutomaticRun::usualThin,
          "Iterations between kept draws, or auto for as many as the diagnostics need, within a limit. Default: auto, or 1 beside --warmup, --draws, --until-ess or --independent-starts.");

  /** Zero to stop at {@link #DRAWS}. */
  public static final Setting<Integer> UNTIL_ESS =
      derive(
          "until-ess",
          Forms.whole("N", 0, 100_000_000),
          settings -> 0,
          "Sample on until every coefficient, and every parameter that the paper's model lacks, has this bulk ESS and R-hat is at most 1.01.");

  public static final Setting<Integer> MAX_DRAWS =
      declare(
          "max-draws",
          Forms.whole("N", 1, 100_000_000),
          100_000,
          "The most draws of a chain under --until-ess.");

  /** Empty to search until starts agree. */
  public static final Setting<Optional<Integer>> STARTS =
      derive(
          "starts",
          Forms.orAuto(Forms.whole("N", 1, 4096), 1),
          AutomaticRun::usualStarts,
          "The number of trial starts, or auto to search until several find the same clusters. Default: auto, or two for each chain beside --warmup or --independent-starts.");

  public static final Setting<Boolean> INDEPENDENT_STARTS =
      derive(
          "independent-starts",
          Forms.toggle(),
          settings -> false,
          "Give each chain starts of its own, in place of the best of all.");
  public static final Setting<Kernel> KERNEL =
      declare(
          "kernel",
          Forms.choice(Kernel.class),
          Kernel.BLOCKED,
          "How tokens are allocated. With the joint method the posterior is the same.");
  public static final Setting<GradientMoves> GRADIENT_MOVES =
      declare(
          "gradient-moves",
          Forms.choice(GradientMoves.class),
          GradientMoves.AUTO,
          "Whether iterations include a Hamiltonian move.");
  public static final Setting<Boolean> KEEP_ALL_DRAWS =
      derive(
          "keep-all-draws",
          Forms.toggle(),
          settings -> false,
          "Keep every draw of compositions and abundances, not a thinned set.");

  /** What a resumed run may change. */
  public static final List<Setting<?>> LENGTH = List.of(DRAWS, UNTIL_ESS, MAX_DRAWS);

  private final TreeMap<String, List<String>> given;
  private final transient Map<String, Object> values = new HashMap<>();

  /**
   * Takes the texts that were given, by key. Other settings get their defaults.
   *
   * @throws IllegalArgumentException if one is out of range; the message begins with its key
   */
  public Settings(Map<String, List<String>> given) {
    this.given = new TreeMap<>(given);
    for (Setting<?> setting : DECLARED) {
      values.put(setting.key(), setting.resolve(given.get(setting.key()), this));
    }
    // A drawn seed must survive a copy.
    this.given.put(SEED.key(), Setting.texts(get(SEED)));
    if (get(INDEPENDENT_STARTS) && get(STARTS).orElse(0) < get(CHAINS)) {
      throw new IllegalArgumentException(
          "starts must be from " + get(CHAINS) + " to 4096, not " + plain(STARTS));
    }
    for (Setting<Optional<Integer>> setting : AutomaticRun.SETTINGS) {
      if (approach().staged() && get(setting).isEmpty()) {
        throw new IllegalArgumentException(setting.key() + " auto needs the joint method");
      }
    }
    if (approach().staged() || tokenUpdate() != TokenUpdate.BLOCKED) {
      refuseIf(robust() && (separateTotals() || clumped()), MODEL);
      refuseIf(separateTotals(), TOTALS);
      refuseIf(clumped(), CLUMPS);
      refuseIf(get(HELD_OUT) == HeldOut.CELLS, HELD_OUT);
    }
  }

  private void refuseIf(boolean asked, Setting<?> setting) {
    if (asked) {
      throw new IllegalArgumentException(
          setting.key() + " " + plain(setting) + " needs the joint method and the blocked kernel");
    }
  }

  private static <T> Setting<T> declare(String key, Form<T> form, T usual, String help) {
    return derive(
        key, form, settings -> usual, help + " Default: " + Forms.text(form.plain(usual)) + ".");
  }

  private static <T> Setting<T> derive(
      String key, Form<T> form, Function<Settings, T> usual, String help) {
    Setting<T> setting = new Setting<>(key, form, usual, help);
    DECLARED.add(setting);
    return setting;
  }

  public static List<Setting<?>> declared() {
    return List.copyOf(DECLARED);
  }

  @SuppressWarnings("unchecked")
  public <T> T get(Setting<T> setting) {
    return (T) Objects.requireNonNull(values.get(setting.key()));
  }

  /** Returns a setting's value as {@link Form#plain} does. */
  public <T> Object plain(Setting<T> setting) {
    return setting.form().plain(get(setting));
  }

  /** Returns these settings with one changed, and the defaults that rest on it. */
  public <T> Settings with(Setting<T> setting, T value) {
    Map<String, List<String>> changed = new TreeMap<>(given);
    changed.put(setting.key(), Setting.texts(setting.form().plain(value)));
    return new Settings(changed);
  }

  /** Returns whether a setting was given, and did not take its default. */
  boolean gives(Setting<?> setting) {
    return !texts(setting).isEmpty();
  }

  /** Unlike {@link #get}, this serves a default that rests on a setting declared after it. */
  List<String> texts(Setting<?> setting) {
    return given.getOrDefault(setting.key(), List.of());
  }

  int twoStartsEach() {
    return 2 * get(CHAINS);
  }

  /** Returns the starts of a stage that makes a fixed number of them. */
  public int fixedStarts() {
    return get(STARTS).orElse(twoStartsEach());
  }

  private boolean robust() {
    return get(MODEL) == Model.ROBUST;
  }

  public boolean separateTotals() {
    return get(TOTALS) == Totals.SEPARATE;
  }

  public boolean clumped() {
    return get(CLUMPS) != Clumps.OFF;
  }

  public Approach approach() {
    return Approach.of(get(METHOD));
  }

  public TokenUpdate tokenUpdate() {
    return approach()
        .ownUpdate()
        .orElse(get(KERNEL) == Kernel.BLOCKED ? TokenUpdate.BLOCKED : TokenUpdate.COLLAPSED);
  }

  /** Returns whether the fit begins with the model without covariates. */
  public boolean needsStickBreaking() {
    return (get(CLUSTERS).isEmpty() && get(HELD_OUT) == HeldOut.TOKENS) || approach().staged();
  }

  /** Returns the clusters of that model, which has room for all that were asked for. */
  public int stickClusters() {
    return Math.max(get(CLUSTERS).orElse(1), get(MAX_CHOSEN));
  }

  /** Returns the warm-up iterations that each trial start takes over from the chains. */
  public int startLength() {
    return approach().staged() ? 0 : Math.max(1, get(WARMUP) / 2);
  }

  private Object readResolve() {
    return new Settings(given);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && values.equals(settings.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return new TreeMap<>(values).toString();
  }
}
