package dev.covlda.internal.random;

import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.HalfNormalScale;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.SnapshotSchedule;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Moves all of a response's random effects given its counts, with the rates integrated out. Other
 * moves see them only as the chain's offsets.
 */
public final class RandomEffectsMove implements Move {
  private final ChainState state;
  private final Response response;
  private final Parts parts;
  private final List<TermEffects> terms = new ArrayList<>();
  private final List<FieldEffects> fields = new ArrayList<>();
  private final List<Nesting> nestings;
  private final double[][] offsets;
  private final double[] logPriors;

  public RandomEffectsMove(ChainState state, Response response) {
    this.state = state;
    this.response = response;
    parts = new Parts(state, response);
    Regression regression = state.parameters.of(response);
    for (TermLayout term : state.localUnits().shard.randomTerms) {
      if (term.graph == null) {
        terms.add(new GroupEffects(term, regression, state.scaling));
      } else {
        fields.add(new FieldEffects(term, term.graph, regression, state));
        terms.add(fields.get(fields.size() - 1));
      }
    }
    nestings = Nesting.among(terms);
    offsets = state.localUnits().offsets(response).byPart();
    logPriors = new double[regression.parts];
    restore();
  }

  private void restore() {
    terms.forEach(term -> term.restore(parts));
    parts.each(0, (part, work) -> settle(part));
  }

  /** Summed afresh, so that a resumed chain has the same bits. */
  private void settle(int part) {
    double[] sums = offsets[part];
    Arrays.fill(sums, 0);
    for (TermEffects each : terms) {
      double[] values = each.values[part];
      for (int unit = 0; unit < sums.length; unit++) {
        sums[unit] += each.term.weights[unit] * values[each.term.levelOfUnit[unit]];
      }
    }
  }

  /** Effects wait while clusters form, since they would hold on to the first, random ones. */
  @Override
  public void step(long iterationKey, Stage stage) {
    if (stage == Stage.SETTLE) {
      return;
    }
    long key = Streams.child(iterationKey, response.name("random"));
    if (response == Response.CLUSTERS && state.spec.separateTotals() && started(0)) {
      Workspace work = parts.serial(Streams.child(key, -1));
      terms.forEach(term -> term.shiftAllParts(state.localUnits().offsets.common(), work));
    }
    nestings.forEach(Nesting::prepare);
    parts.each(key, (part, work) -> movePart(part, stage, work));
    for (int term = 0; term < terms.size(); term++) {
      terms.get(term).moveShared(Streams.child(key, "shared-" + term), stage, parts, this::settle);
    }
  }

  private boolean started(int part) {
    return terms.get(0).values[part][0] != 0;
  }

  private void movePart(int part, Stage stage, Workspace work) {
    if (!started(part)) {
      terms.forEach(term -> term.start(part, work));
    }
    settle(part);
    work.likelihood.turnTo(part);
    terms.forEach(term -> term.movePart(part, stage, work));
    nestings.forEach(nesting -> nesting.slide(part, work));
    settle(part);
  }

  @Override
  public List<Section> sections() {
    double[][] arrays =
        terms.stream().flatMap(term -> term.saved().stream()).toArray(double[][]::new);
    return List.of(
        Section.ofArrays(response.name("random-effects"), arrays).thenRun(this::restore));
  }

  @Override
  public List<DrawVariable> variables() {
    List<Dimension> ofParts = response.parts(offsets.length);
    List<DrawVariable> all = new ArrayList<>();
    Stream<Dimension> ofTerms = Stream.of(new Dimension(Dimension.RANDOM_TERM, terms.size()));
    all.add(
        new DrawVariable(
            response.name(ExtendedVariables.RANDOM_SD),
            DrawVariable.Kind.PARAMETER,
            Stream.concat(ofTerms, ofParts.stream()).toList(),
            0));
    if (!fields.isEmpty()) {
      all.add(
          DrawVariable.small(
              response.name(ExtendedVariables.FIELD_RANGE),
              DrawVariable.Kind.PARAMETER,
              new Dimension(Dimension.FIELD, fields.size())));
    }
    // One cap for all, so that they are kept at the same draws.
    long entries = terms.stream().mapToLong(each -> each.term.levels).sum() * state.spec.clusters();
    int mostKept =
        SnapshotSchedule.cap(
            state.spec.settings().get(Settings.KEEP_ALL_DRAWS), 16L << 20, entries, 32, 256);
    for (int term = 0; term < terms.size(); term++) {
      Stream<Dimension> levels = Stream.of(Dimension.levels(term, terms.get(term).term.levels));
      all.add(
          new DrawVariable(
              response.name(ExtendedVariables.effect(term)),
              DrawVariable.Kind.LARGE,
              Stream.concat(ofParts.stream(), levels).toList(),
              mostKept));
    }
    return all;
  }

  @Override
  public void record(Draw draw) {
    draw.set(
        response.name(ExtendedVariables.RANDOM_SD),
        terms.stream()
            .flatMapToDouble(each -> Arrays.stream(each.sd).map(sd -> sd / each.term.scale))
            .toArray());
    if (!fields.isEmpty()) {
      draw.set(
          response.name(ExtendedVariables.FIELD_RANGE),
          fields.stream().mapToDouble(FieldEffects::range).toArray());
    }
    for (int term = 0; term < terms.size(); term++) {
      draw.offer(response.name(ExtendedVariables.effect(term)), terms.get(term)::forUsers);
    }
  }

  @Override
  public double logDensity() {
    parts.each(
        0,
        (part, work) ->
            logPriors[part] =
                terms.stream()
                    .mapToDouble(
                        each ->
                            HalfNormalScale.logDensity(
                                each.sd[part], each.term.levels, each.squares(part, work)))
                    .sum());
    return Arrays.stream(logPriors).sum()
        + terms.stream().mapToDouble(TermEffects::sharedLogDensity).sum();
  }
}
