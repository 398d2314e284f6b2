package dev.covlda.io.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.covlda.Design;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
          "~ offset(log(z)) + offset(x) + g");

  static final List<String> SAME_SPAN =
      List.of("~ s(x)", "~ s(z, df = 7) + g", "~ ns(x, 1)", "~ ns(x, 2) * h", "~ s(z, 3) - 1");

  private static final int FITTED = 90;
  private static final String SCRIPT =
      """
      library(splines)
      all <- read.csv("data.csv", check.names = FALSE)
      formulas <- readLines("formulas.txt")
      for (i in seq_along(formulas)) {
        text <- gsub("\\\\bs\\\\(x\\\\)", "ns(x, 4)", formulas[i])
        text <- gsub("\\\\bs\\\\(", "ns(", text)
        fitted <- terms(model.frame(as.formula(text), all[1:90, ]))
        frame <- model.frame(fitted, all)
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
    Files.write(folder.resolve("data.csv"), csv);
    Files.write(folder.resolve("formulas.txt"), FORMULAS);
    Files.writeString(folder.resolve("design.R"), SCRIPT);
    Process r;
    try {
      r =
          new ProcessBuilder("Rscript", "design.R")
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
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
                "wet",
                Names.select(List.of("TRUE", "FALSE"), random.ints(units, 0, 2).toArray()))));
  }

  @ParameterizedTest
  @FieldSource("EXACT")
  void equalsR(String formula) throws IOException {
    Design ours = ours(formula);
    List<String> lines = fromR(formula);
    assertThat(String.join("\t", ours.terms()) + "\toffset").isEqualTo(lines.get(0));
    for (int unit = 0; unit < all.units(); unit++) {
      double[] expected = numbers(lines.get(unit + 1));
      for (int term = 0; term < ours.terms().size(); term++) {
        assertThat(ours.value(unit, term)).isCloseTo(expected[term], within(1e-10));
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
    DesignCoding coding =
        DesignCoding.learn(formula, all.select(IntStream.range(0, FITTED).toArray()), null);
    return DesignCoding.fromJson(coding.toJson()).apply(all, null);
  }

  private static List<String> fromR(String formula) throws IOException {
    return Files.readAllLines(folder.resolve(FORMULAS.indexOf(formula) + 1 + ".tsv"));
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split("\t")).mapToDouble(Double::parseDouble).toArray();
  }
}
