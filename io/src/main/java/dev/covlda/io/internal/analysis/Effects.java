package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.AverageResponse;
import dev.covlda.internal.predict.Band;
import dev.covlda.internal.predict.FittedLevels;
import dev.covlda.internal.predict.ModelDraw;
import dev.covlda.internal.predict.StoredDraws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.CovariateValues.Value;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.output.CsvOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * What each covariate does to each cluster, whatever terms it enters through. The covariate is set
 * to one value in every unit, the others stay as observed, and expected abundances and proportions
 * are averaged over units, each with its own random effects. Clusters are numbered from 0.
 */
public final class Effects {
  public static final String FILE = "effects.csv";

  private static final int LEVELS_AT_ONCE = 32;

  private static final Effort CONTRASTS = new Effort(1000, 20_000, 200);
  private static final Effort CURVES = new Effort(200, 20_000, 200);

  // Separate totals take an integral for every unit, draw and value.
  private static final Effort SEPARATE_CONTRASTS = new Effort(250, 18_000, 100);
  private static final Effort SEPARATE_CURVES = new Effort(80, 4500, 50);

  /** How much dearer that integral is where each cluster has its own dispersion. */
  private static final int OWN_DISPERSIONS = 4;

  private final FitResult fit;
  private final DesignCoding coding;
  private final double level;
  private final CovariateTable table;
  private final Sample contrasted;
  private final List<CovariateValues> covariates;

  /**
   * How much is averaged.
   *
   * @param rates units times clusters times covariates; a larger fit gives a sample of its units
   */
  private record Effort(int draws, int rates, int leastUnits) {}

  /**
   * One row of effects.csv. A number goes from its lower to its upper quartile, and a factor from
   * its reference level to each other one.
   */
  public record Row(
      int cluster, String covariate, String from, String to, AverageResponse.Contrast contrast) {}

  /** One covariate's response, at ascending values or at each level. */
  public record Curve(String covariate, boolean categorical, List<Point> points) {}

  /**
   * One point of a curve.
   *
   * @param value NaN for text; days since 1970 for a date
   * @param abundance by cluster, as is {@code proportion}
   */
  public record Point(String label, double value, List<Band> abundance, List<Band> proportion) {}

  private Effects(FitResult fit, CovariateTable table, DesignCoding coding, double level) {
    this.fit = fit;
    this.coding = coding;
    this.level = level;
    this.table = table;
    contrasted = new Sample(fit.settings().separateTotals() ? SEPARATE_CONTRASTS : CONTRASTS);
    covariates =
        coding.fixedVariables().stream()
            .map(name -> CovariateValues.of(table.column(name), coding.levels(name)))
            .filter(this::hasEffect)
            .toList();
  }

  public static Effects of(FitResult fit, CovariateTable table, DesignCoding coding, double level) {
    return new Effects(fit, table, coding, level);
  }

  /** Computes the rows of effects.csv, by cluster and then in the formula's order. */
  public List<Row> contrasts() {
    Function<List<Design>, AverageResponse> responses = contrasted.responses();
    List<Row> rows = new ArrayList<>();
    for (CovariateValues covariate : covariates) {
      List<Value> all = covariate.compared();
      for (int start = 1; start < all.size(); start += LEVELS_AT_ONCE) {
        List<Value> values = new ArrayList<>(List.of(all.get(0)));
        values.addAll(all.subList(start, Math.min(all.size(), start + LEVELS_AT_ONCE)));
        AverageResponse response = responses.apply(contrasted.designs(covariate, values));
        for (int to = 1; to < values.size(); to++) {
          for (int cluster = 0; cluster < fit.clusters(); cluster++) {
            rows.add(
                new Row(
                    cluster,
                    covariate.column().name(),
                    all.get(0).label(),
                    values.get(to).label(),
                    response.contrast(to, cluster)));
          }
        }
      }
    }
    rows.sort(Comparator.comparingInt(Row::cluster));
    return rows;
  }

  /** Computes a curve for each covariate, between its 1st and 99th percentiles. */
  public List<Curve> curves() {
    Sample sample = new Sample(fit.settings().separateTotals() ? SEPARATE_CURVES : CURVES);
    Function<List<Design>, AverageResponse> responses = sample.responses();
    return covariates.stream()
        .map(each -> curve(each, responses.apply(sample.designs(each, each.curve()))))
        .toList();
  }

  /** Writes effects.csv, which has its header alone for a model without covariates. */
  public void write(Path file) {
    List<String> header = new ArrayList<>(List.of("cluster", "covariate", "from", "to"));
    for (String name : List.of("rate_ratio", "abundance_change", "proportion_change")) {
      header.addAll(List.of(name, name + "_lower", name + "_upper"));
    }
    CsvOutput.write(file, header, csv -> contrasts().forEach(row -> write(csv, row)));
  }

  private static void write(CsvOutput csv, Row row) {
    csv.number(row.cluster() + 1L).text(row.covariate()).text(row.from()).text(row.to());
    AverageResponse.Contrast contrast = row.contrast();
    for (Band band :
        List.of(contrast.rateRatio(), contrast.abundanceChange(), contrast.proportionChange())) {
      csv.number(band.mean()).number(band.lower()).number(band.upper());
    }
    csv.endRow();
  }

  private Curve curve(CovariateValues covariate, AverageResponse response) {
    List<Point> points = new ArrayList<>();
    for (Value value : covariate.curve()) {
      int point = points.size();
      points.add(
          new Point(
              value.label(),
              value.number(),
              clusters().mapToObj(cluster -> response.abundance(point, cluster)).toList(),
              clusters().mapToObj(cluster -> response.proportion(point, cluster)).toList()));
    }
    return new Curve(covariate.column().name(), covariate.categorical(), points);
  }

  private IntStream clusters() {
    return IntStream.range(0, fit.clusters());
  }

  /**
   * Is false for an offset, for a covariate that only random terms use, and for one that cannot
   * vary alone, as in log(a - b).
   */
  private boolean hasEffect(CovariateValues covariate) {
    try {
      List<Design> designs = contrasted.designs(covariate, covariate.curve());
      if (designs.stream()
          .allMatch(design -> AverageResponse.changedTerms(designs.get(0), design).length == 0)) {
        return false;
      }
      covariate.compared().forEach(value -> contrasted.design(covariate, value));
      return true;
    } catch (InputException undefined) {
      return false;
    }
  }

  /** The units and draws that are averaged over. */
  private final class Sample {
    private final int draws;
    private final int[] units;
    private final CovariateTable rows;
    private final int[] totals;

    Sample(Effort effort) {
      draws = effort.draws();
      int perUnit = fit.clusters() * Math.max(1, coding.fixedVariables().size());
      boolean dear = fit.settings().separateTotals() && fit.draws().layout().dispersions() > 1;
      int wanted = Math.max(effort.leastUnits(), effort.rates() / perUnit);
      int size = Math.min(table.units(), dear ? wanted / OWN_DISPERSIONS : wanted);
      // At random, since every n-th unit would follow any cycle in the table's order.
      units = new CombinationSampler(Streams.of(0), table.units(), size).sample();
      Arrays.sort(units);
      rows = table.select(units);
      totals = Arrays.stream(units).map(fit.counts()::unitTotal).toArray();
    }

    /** Reads the draws, and returns what averages over them. */
    Function<List<Design>, AverageResponse> responses() {
      List<ModelDraw> models = StoredDraws.models(fit, draws);
      FittedLevels levels = new FittedLevels(fit.design());
      List<FittedLevels.Unit> observed =
          Arrays.stream(units).mapToObj(unit -> levels.locate(fit.design(), unit)).toList();
      return settings -> new AverageResponse(models, observed, settings, level);
    }

    List<Design> designs(CovariateValues covariate, List<Value> values) {
      return values.stream().map(value -> design(covariate, value)).toList();
    }

    Design design(CovariateValues covariate, Value value) {
      return coding.apply(rows.with(covariate.constant(value, rows.units())), totals);
    }
  }
}
