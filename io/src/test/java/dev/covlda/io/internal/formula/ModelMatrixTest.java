package dev.covlda.io.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.covlda.Design;
import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.io.internal.formula.numeric.Variable;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Compares designs with those of R's model.matrix, for the fitted units and for new ones. */
class ModelMatrixTest {
  static final List<String> EXACT =
      List.of(
          "~ 1",
          "~ x",
          "~ x + z",
          "~ g",
          "~ g - 1",
          "~ 0 + x + g + h",
          "~ -1 + x",
          "~ x - 1 + 1",
          "~ x * z",
          "~ x * g",
          "~ g * h",
          "~ g * h - 1",
          "~ g:h - 1",
          "~ x:g",
          "~ x + x:g",
          "~ g + x:g",
          "~ g + g:h",
          "~ g / x",
          "~ (g + h) / x",
          "~ h:x + g + x",
          "~ 0 + x:g + h",
          "~ 0 + x:g + z:h",
          "~ x:z + x:g",
          "~ x * g * h",
          "~ x * g * h - x:g:h",
          "~ (x + z + g)^2",
          "~ (x + z) * (g + h)",
          "~ (x + z):(g + h) + x + z",
          "~ .",
          "~ . - g - year",
          "~ . - 1",
          "~ x * .",
          "~ `soil pH` * g",
          "~ log(`soil pH`)",
          "~ log(z) + sqrt(z)",
          "~ log(z + 1) + log10(year) + exp(-z)",
          "~ log(z, 2) + abs(x) + log1p(z)",
          "~ scale(x) + scale(z):g",
          "~ scale(z, scale = FALSE)",
          "~ scale(z, center = FALSE)",
          "~ factor(year)",
          "~ factor(year) * x",
          "~ relevel(factor(g), ref = \"mid\")",
          "~ factor(g, levels = c('mid', 'low', 'High'))",
          "~ I(year>=2020)",
          "~ I(year >= 2020) * g",
          "~ I(year >= 2020) - 1",
          "~ I(g == \"low\") + I(x > 0 & z < 3)",
          "~ I(g %in% c(\"low\", \"mid\"))",
          "~ I(!(x > 0) | z > 4)",
          "~ x + I(x^2) + I(x*z) + I(x / z)",
          "~ I(-x^2) + I((year-2000)/10)",
          "~ wet",
          "~ wet * x",
          "~ as.numeric(wet)",
          "~ poly(x, 3)",
          "~ poly(x, 1)",
          "~ poly(z, degree = 2) * h",
          "~ poly(x, 2, raw = TRUE)",
          "~ x + offset(log(z))",
          "~ offset(log(z)) + offset(x) + g",
          "~ sin(2 * pi * z / 6) + cos(2*pi*z/6)",
          "~ poly(x, 2, raw = T) + scale(z, scale = F)",
          "~ poly(x, 2L) + poly(z, deg = 2)",
          "~ scale(x, center = 1, scale = 2) + scale(z, center = 3)",
          "~ I(wet == T) + I((x > 0) == F)",
          "~ I(year %% 2) + I(x %/% -0.7) + I(x %% -0.7)",
          "~ floor(x) + ceiling(z) + round(x * z) + tan(z) + pmin(x, z, 1) + pmax(x, 0)",
          "~ I(year %in% 2019:2020) + I(year %in% c(2018, 2020:2025))",
          "~ I(year %in% seq(2018, 2030, by = 2)) + I(wet %in% 1)",
          "~ I(!g %in% 'low') + I(factor(year) %in% 2021:2019)",
          "~ g + x %in% g",
          "~ g * h + (x + z) %in% (g + h)",
          "~ I(2019 == factor(year)) + I('low' != g) + I(wet == 'TRUE')",
          "~ tree",
          "~ tree:x + as.integer(factor(tree))",
          "~ I(tree == '\\u00c9pic\\u00e9a')",
          "~ factor(day) + I(day %in% as.Date(c('2024-02-01', '2024-03-02'))):x",
          "~ as.character(day) + I('2024-02-15' < day):x",
          "~ as.numeric(factor(year))",
          "~ as.numeric(as.character(factor(year)))",
          "~ as.double(factor(g, c('mid', 'low', 'High'))) + as.integer(x) + as.integer(wet)",
          "~ as.numeric(as.character(factor(g, labels = c(5, 10, 100))))",
          "~ as.character(2 * (year - 2016))",
          "~ as.logical(year - 2018) + as.logical(as.character(wet))",
          "~ as.factor(year) + factor(wet)",
          "~ relevel(factor(year), ref = 2)",
          "~ relevel(factor(year - 2018), 3)",
          "~ relevel(factor(year), '2020')",
          "~ relevel(factor(g, labels = c('A', 'B', 'C')), ref = 'C')",
          "~ factor(g, c('low', 'mid', 'High'), c('L', 'M', 'H'))",
          "~ factor(g, labels = 'grade')",
          "~ factor(year, labels = c('early', 'early', 'late', 'last')) * x",
          "~ factor(year, levels = 2021:2018)",
          "~ factor(year, lev = 2018:2021, lab = 1:4, exclude = NULL)",
          "~ factor(year, 2017:2021, exclude = 2017)",
          "~ factor(wet, c(TRUE, FALSE), c('yes', 'no'))",
          "~ factor(factor(year, 2025:2015))",
          "~ droplevels(factor(year, 2025:2015))",
          "~ as.numeric(as.factor(factor(year, 2025:2015)))",
          "~ ordered(year)",
          "~ ordered(tree)",
          "~ ordered(g, c('low', 'mid', 'High')) * x",
          "~ 0 + as.ordered(g) + ordered(h)",
          "~ factor(year, ordered = TRUE) + x:ordered(g)",
          "~ factor(ordered(g)) + factor(ordered(year), ordered = FALSE)",
          "~ I(ordered(g, c('low', 'mid', 'High')) >= 'mid') + I(2020 > ordered(year))",
          "~ ifelse(x > 0, log(x), 0)",
          "~ ifelse(x > 0, 'up', ifelse(z > 3, 'far', 'down'))",
          "~ ifelse(wet, T, x > 0) + ifelse(test = wet, no = z, yes = x > 0)",
          "~ ifelse(x > 0, factor(g), 0) + ifelse(z > 3, g, 7)",
          "~ cut(x, c(-Inf, 0, 1.2345, Inf))",
          "~ cut(z, c(0, 2, Inf)) * h",
          "~ cut(z, seq(0, 6, 1.5), right = FALSE, include.lowest = TRUE)",
          "~ cut(z, seq(0, 6, length.out = 4), labels = c('a', 'b', 'c'))",
          "~ cut(z, 2 * (3:0), labels = FALSE)",
          "~ cut(z, 0:6, ordered_result = TRUE)",
          "~ cut(year, 2018:2021, include.lowest = TRUE)",
          "~ cut(year, c(2018, 2020, 2021), right = F, include.lowest = T, ordered = T)",
          "~ cut(year, c(1000, 2019, 3e4)) + cut(z / 1000 / 100, c(0, 3, 100) / 1000 / 100)",
          "~ cut(year, c(1000, 2019, 3e4), dig.lab = 5)",
          "~ bs(x)",
          "~ bs(x, 6) + splines::bs(z, df = 5, degree = 2)",
          "~ bs(x, knots = c(1, 0, 1)) * h",
          "~ bs(x, degree = 1, knots = 0) + bs(z, degree = 1)",
          "~ 0 + bs(x, df = 5, intercept = TRUE)",
          "~ bs(x, df = 5, Boundary.knots = c(-1, 2))",
          "~ bs(x, knots = quantile(x, c(0.2, 0.7)))");

  /** R would learn these again from new units, so it is asked about the fitted ones alone. */
  static final List<String> FITTED_ONLY =
      List.of(
          "~ cut(x, 3)",
          "~ cut(year, 2) + cut(z, breaks = 4, labels = FALSE)",
          "~ cut(x, quantile(x), include.lowest = TRUE)",
          "~ cut(x, quantile(x, 0:3 / 3), c('low', 'mid', 'high'), TRUE)",
          "~ I(scale(x)^2)",
          "~ ifelse(wet, scale(x), 0)");

  static final List<String> SAME_SPAN =
      List.of(
          "~ s(x)",
          "~ s(z, df = 7) + g",
          "~ ns(x, 1)",
          "~ ns(x, 2) * h",
          "~ s(z, 3) - 1",
          "~ ns(x, knots = c(1, 0))",
          "~ splines::ns(x, 3, Boundary.knots = c(-1, 2))");

  private static final List<String> TREES =
      List.of(
          "Frêne", "Épicéa", "epicea", "Epicea", "Ødegran", "pin", "<5", "5-10", ">10", "a_1", "a1",
          "a-1", "a 2");
  private static final int FITTED = 90;
  private static final String SCRIPT =
      """
      library(splines)
      all <- read.csv("data.csv", check.names = FALSE)
      all$day <- as.Date(all$day, origin = "1970-01-01")
      icuSetCollate(locale = "en_US")
      formulas <- readLines("formulas.txt")
      units <- as.integer(readLines("units.txt"))
      for (i in seq_along(formulas)) {
        text <- gsub("\\\\bs\\\\(x\\\\)", "ns(x, 4)", formulas[i])
        text <- gsub("\\\\bs\\\\(", "ns(", text)
        fitted <- terms(model.frame(as.formula(text), all[1:90, ]))
        frame <- model.frame(fitted, all[seq_len(units[i]), ])
        m <- model.matrix(fitted, frame)
        offset <- model.offset(frame)
        m <- cbind(m, offset = if (is.null(offset)) 0 else offset)
        rows <- apply(m, 1, function(row) paste(sprintf("%.17g", row), collapse = "\\t"))
        writeLines(c(paste(colnames(m), collapse = "\\t"), rows), paste0(i, ".tsv"))
      }
      """;

  @TempDir static Path folder;
  private static final List<String> FORMULAS = new ArrayList<>();
  private static CovariateTable all;

  @BeforeAll
  static void askR() throws IOException, InterruptedException {
    all = table();
    List<String> csv = new ArrayList<>(List.of(String.join(",", all.columnNames())));
    for (int unit = 0; unit < all.units(); unit++) {
      int row = unit;
      csv.add(
          all.columns().stream()
              .map(c -> c.isNumeric() ? Double.toString(c.numbers()[row]) : c.texts().get(row))
              .collect(Collectors.joining(",")));
    }
    FORMULAS.addAll(EXACT);
    FORMULAS.addAll(SAME_SPAN);
    FORMULAS.addAll(FITTED_ONLY);
    Files.write(
        folder.resolve("units.txt"),
        FORMULAS.stream().map(f -> "" + (FITTED_ONLY.contains(f) ? FITTED : all.units())).toList());
    Files.write(folder.resolve("data.csv"), csv);
    Files.write(folder.resolve("formulas.txt"), FORMULAS);
    Files.writeString(folder.resolve("design.R"), SCRIPT);
    Process r;
    try {
      ProcessBuilder command = new ProcessBuilder("Rscript", "design.R");
      command.environment().put("LC_ALL", "C.UTF-8");
      r = command.directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException absent) {
      assumeTrue(Boolean.getBoolean("covlda.strict"), "Rscript is not installed");
      throw absent;
    }
    String output = new String(r.getInputStream().readAllBytes());
    assertThat(r.waitFor()).as(output).isZero();
  }

  /** The last ten units are new, and two of them lie outside the fitted range. */
  private static CovariateTable table() {
    Random random = new Random(1);
    int units = FITTED + 10;
    double[] x = random.doubles(units, -2, 3).toArray();
    x[units - 1] = 7;
    x[units - 2] = -5;
    return new CovariateTable(
        Names.numbered(1, units),
        List.of(
            Column.ofNumbers("x", x),
            Column.ofNumbers("z", random.doubles(units, 0.1, 6).toArray()),
            Column.ofTexts(
                "g",
                Names.select(List.of("mid", "low", "High"), random.ints(units, 0, 3).toArray())),
            Column.ofTexts(
                "h", Names.select(List.of("b", "a"), random.ints(units, 0, 2).toArray())),
            Column.ofNumbers("year", random.ints(units, 2018, 2022).asDoubleStream().toArray()),
            Column.ofNumbers("soil pH", random.doubles(units, 4, 8).toArray()),
            Column.ofTexts(
                "wet", Names.select(List.of("TRUE", "FALSE"), random.ints(units, 0, 2).toArray())),
            Column.ofTexts(
                "tree",
                IntStream.range(0, units).mapToObj(u -> TREES.get(u % TREES.size())).toList()),
            Column.ofDates(
                "day", random.ints(units, 0, 3).mapToDouble(i -> 19_754 + 30 * i).toArray())));
  }

  @ParameterizedTest
  @FieldSource("EXACT")
  void equalsR(String formula) throws IOException {
    assertEqual(ours(formula), fromR(formula));
  }

  @ParameterizedTest
  @FieldSource("FITTED_ONLY")
  void codesAFewUnitsAsRCodedThemAmongAll(String formula) throws IOException {
    assertEqual(coding(formula).apply(first(3), null), fromR(formula));
    assertEqual(coding(formula).apply(first(FITTED), null), fromR(formula));
  }

  @ParameterizedTest
  @FieldSource({"EXACT", "SAME_SPAN", "FITTED_ONLY"})
  void learnsTheSameFromATableInParts(String formula) {
    CovariateTable fitted = first(FITTED);
    DesignCoding spread =
        DesignCoding.learn(
            formula, fitted.columnNames(), Map.of(), first(5), null, new Thirds(fitted));
    Design expected = coding(formula).apply(fitted, null);
    Design actual = spread.apply(fitted, null);
    assertThat(actual.terms()).isEqualTo(expected.terms());
    for (int term = 0; term < actual.terms().size(); term++) {
      assertThat(DesignCodingTest.column(actual, actual.terms().get(term)))
          .containsExactly(
              DesignCodingTest.column(expected, actual.terms().get(term)), within(1e-10));
    }
  }

  private record Thirds(CovariateTable whole) implements Population {
    @Override
    public <T> List<T> each(Query<T> query) {
      int size = whole.units() / 3;
      return IntStream.range(0, 3)
          .mapToObj(part -> whole.select(IntStream.range(part * size, (part + 1) * size).toArray()))
          .map(part -> query.on(part, new int[size]))
          .toList();
    }

    @Override
    public double[] quantiles(Query<double[]> query, double[] shares, boolean distinct) {
      return new Variable.Local(each(query).stream().flatMapToDouble(Arrays::stream).toArray())
          .quantiles(shares, distinct);
    }
  }

  private static void assertEqual(Design ours, List<String> lines) {
    assertThat(String.join("\t", ours.terms()) + "\toffset").isEqualTo(lines.get(0));
    for (int unit = 0; unit < ours.units(); unit++) {
      double[] expected = numbers(lines.get(unit + 1));
      for (int term = 0; term < ours.terms().size(); term++) {
        assertEquals(expected[term], ours.value(unit, term), 1e-10);
      }
      assertThat(ours.offset(unit)).isCloseTo(expected[expected.length - 1], within(1e-12));
    }
  }

  @ParameterizedTest
  @FieldSource("SAME_SPAN")
  void spansWhatRSpans(String formula) throws IOException {
    Design design = ours(formula);
    List<String> lines = fromR(formula);
    int terms = design.terms().size();
    assertThat(lines.get(0).split("\t")).hasSize(terms + 1);
    DMatrixRMaj ours = new DMatrixRMaj(all.units(), terms);
    DMatrixRMaj theirs = new DMatrixRMaj(all.units(), terms);
    for (int unit = 0; unit < all.units(); unit++) {
      double[] row = numbers(lines.get(unit + 1));
      for (int term = 0; term < terms; term++) {
        ours.set(unit, term, design.value(unit, term));
        theirs.set(unit, term, row[term]);
      }
    }
    DMatrixRMaj change = new DMatrixRMaj(terms, terms);
    assertThat(CommonOps_DDRM.solve(ours, theirs, change)).isTrue();
    CommonOps_DDRM.multAdd(-1, ours, change, theirs);
    assertThat(CommonOps_DDRM.elementMaxAbs(theirs)).isLessThan(1e-10);
  }

  private static Design ours(String formula) {
    return coding(formula).apply(all, null);
  }

  private static DesignCoding coding(String formula) {
    return DesignCoding.fromJson(DesignCoding.learn(formula, first(FITTED), null).toJson());
  }

  private static CovariateTable first(int units) {
    return all.select(IntStream.range(0, units).toArray());
  }

  private static List<String> fromR(String formula) throws IOException {
    return Files.readAllLines(folder.resolve(FORMULAS.indexOf(formula) + 1 + ".tsv"));
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split("\t")).mapToDouble(Double::parseDouble).toArray();
  }
}
