package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.AverageResponse;
import dev.covlda.internal.predict.Band;
import dev.covlda.internal.predict.RegressionDraws;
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
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * What each covariate does to each cluster, whatever terms it enters through. The covariate is set
 * to one value in every unit, the others stay as observed, and expected abundances and proportions
 * are averaged over units. Clusters are numbered from 0.
 */
public final class Effects {
  public static final String FILE = "effects.csv";

  private static final int CONTRAST_DRAWS = 1000;
  private static final int CURVE_DRAWS = 200;
  private static final int LEVELS_AT_ONCE = 32;

  /** Units times clusters times covariates. A larger fit is averaged over a sample of its units. */
  private static final int RATES_PER_DRAW = 20_000;

  private static final int LEAST_UNITS = 200;

  private final FitResult fit;
  private final DesignCoding coding;
  private final double level;
  private final CovariateTable sample;
  private final int[] totals;
  private final List<CovariateValues> covariates;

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
    int perUnit = fit.clusters() * Math.max(1, coding.fixedVariables().size());
    int size = Math.min(table.units(), Math.max(LEAST_UNITS, RATES_PER_DRAW / perUnit));
    // At random, since every n-th unit would follow any cycle in the table's order.
    int[] units = new CombinationSampler(Streams.of(0), table.units(), size).sample();
    Arrays.sort(units);
    sample = table.select(units);
    totals = Arrays.stream(units).map(fit.counts()::unitTotal).toArray();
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
    RegressionDraws draws = RegressionDraws.of(fit.draws(), CONTRAST_DRAWS);
    List<Row> rows = new ArrayList<>();
    for (CovariateValues covariate : covariates) {
      List<Value> all = covariate.compared();
      for (int start = 1; start < all.size(); start += LEVELS_AT_ONCE) {
        List<Value> values = new ArrayList<>(List.of(all.get(0)));
        values.addAll(all.subList(start, Math.min(all.size(), start + LEVELS_AT_ONCE)));
        AverageResponse response = new AverageResponse(draws, designs(covariate, values), level);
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
    RegressionDraws draws = RegressionDraws.of(fit.draws(), CURVE_DRAWS);
    return covariates.stream().map(covariate -> curve(draws, covariate)).toList();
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

  private Curve curve(RegressionDraws draws, CovariateValues covariate) {
    List<Value> values = covariate.curve();
    AverageResponse response = new AverageResponse(draws, designs(covariate, values), level);
    List<Point> points = new ArrayList<>();
    for (Value value : values) {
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

  /** Is false for an offset, and for a covariate that cannot vary alone, as in log(a - b). */
  private boolean hasEffect(CovariateValues covariate) {
    try {
      covariate.compared().forEach(value -> design(covariate, value));
      List<Design> designs = designs(covariate, covariate.curve());
      return designs.stream()
          .anyMatch(design -> AverageResponse.changedTerms(designs.get(0), design).length > 0);
    } catch (InputException undefined) {
      return false;
    }
  }

  private List<Design> designs(CovariateValues covariate, List<Value> values) {
    return values.stream().map(value -> design(covariate, value)).toList();
  }

  private Design design(CovariateValues covariate, Value value) {
    return coding.apply(sample.with(covariate.constant(value, sample.units())), totals);
  }
}
