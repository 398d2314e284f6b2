package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What fits with random terms write, print and draw. */
class VariationTest {
  private static final int SITES = 8;
  private static final int VISITS = 10;
  private static final int MIDDLE = SITES / 2;
  private static final List<String> TABLES =
      List.of("variance_components.csv", "group_effects.csv", "field_effects.csv");

  @TempDir static Path work;

  /** A site's effect on the first cluster, and the opposite of that on the second. */
  private static double siteEffect(int site) {
    return (site - (SITES - 1) / 2.0) / 4;
  }

  /** Two clusters of two categories each, of which the first is the larger. */
  @BeforeAll
  static void simulate() throws IOException {
    Random random = new Random(1);
    List<String> counts = new ArrayList<>(List.of("id,a,b,c,d"));
    List<String> covariates = new ArrayList<>(List.of("id,site,visit,x,lat,lon,date"));
    for (int unit = 0; unit < SITES * VISITS; unit++) {
      int site = unit / VISITS;
      int visit = unit % VISITS;
      StringBuilder row = new StringBuilder("u" + unit);
      for (int category = 0; category < 4; category++) {
        double mean =
            category < 2 ? 60 * Math.exp(siteEffect(site)) : 30 * Math.exp(-siteEffect(site));
        double drawn = mean + 1.5 * Math.sqrt(mean) * random.nextGaussian();
        row.append(',').append(Math.max(0, Math.round(drawn)));
      }
      counts.add(row.toString());
      covariates.add(
          String.join(
              ",",
              "u" + unit,
              Integer.toString(100 + site),
              "=v" + visit % 5,
              Double.toString(random.nextInt(100) / 10.0),
              Integer.toString(60 + visit % 4),
              Integer.toString(visit < 5 ? 175 + visit : -184 + visit),
              LocalDate.of(2024, 1, 1).plusDays(30L * visit).toString()));
    }
    Files.write(work.resolve("counts.csv"), counts);
    Files.write(work.resolve("covariates.csv"), covariates);
  }

  private static List<Object> fit(String folder, String formula, String flags) {
    return List.of(
        "fit",
        work.resolve("counts.csv"),
        "--covariates=" + work.resolve("covariates.csv"),
        "--formula=" + formula,
        "--out=" + work.resolve(folder),
        List.of(("--clusters=2 --chains=1 --seed=1 " + flags).split(" ")));
  }

  @Test
  void groupEffectsAreOnEachClustersLogAbundanceAndOnlyFitsWithThemHaveThem() throws IOException {
    Path out = work.resolve("sites");
    String flags = "--totals=separate --warmup=200 --draws=200 --no-report";
    String shown = Cli.ok(fit("sites", "~ (1 | site)", flags)).out();

    PlainTable effects = PlainTable.read(out.resolve("group_effects.csv"));
    assertThat(effects.texts("group")).hasSize(2 * SITES).startsWith("100", "100", "101");
    assertThat(effects.numbers("units")).containsOnly(VISITS);
    double[] means = effects.numbers("mean");
    double[][] abundance = PlainTable.read(out.resolve("abundance.csv")).columns();
    // Each cluster is compared between a middle site and that where it is commonest.
    for (int cluster = 0; cluster < 2; cluster++) {
      int site = cluster == 0 ? SITES - 1 : 0;
      double ratio = tokens(abundance[cluster], site) / tokens(abundance[cluster], MIDDLE);
      assertThat(ratio).isGreaterThan(2);
      assertThat(means[2 * site + cluster] - means[2 * MIDDLE + cluster])
          .isCloseTo(Math.log(ratio), within(0.4));
    }
    PlainTable components = PlainTable.read(out.resolve("variance_components.csv"));
    assertThat(components.texts("parameter"))
        .containsExactlyInAnyOrder(
            "random_sd", "random_sd", "total_random_sd", "total_beta", "total_dispersion");
    assertThat(shown).contains("with separate totals", "total: sd of (1 | site)");
    assertThat(Cli.ok("summary", out).out()).isEqualTo(shown);
    Json term = Forest.record(out).object("model").list("random_terms", Json.class).get(0);
    assertThat(term.number("levels").intValue()).isEqualTo(SITES);
    assertThat(out.resolve("field_effects.csv")).doesNotExist();

    assertThat(Cli.refusal(fit("sites", "~ (1 | visit)", flags + " --resume")))
        .contains("cannot resume");
    Cli.ok(fit("sites", "~ x", "--warmup=4 --draws=4 --no-report --overwrite"));
    TABLES.forEach(table -> assertThat(out.resolve(table)).doesNotExist());
  }

  private static double tokens(double[] abundance, int site) {
    return Arrays.stream(abundance, site * VISITS, (site + 1) * VISITS).sum();
  }

  @Test
  void everyKindOfTermIsTabulatedAndDrawn(@TempDir Path scratch) throws IOException {
    Path out = work.resolve("all");
    String formula = "~ x + (1 | site/visit) + (0 + x | visit) + gp(lat, lon) + gp(date)";
    Cli run = Cli.ok(fit("all", formula, "--model=robust --warmup=20 --draws=20"));

    assertThat(run.err()).contains("distances are in kilometres");
    assertThat(run.out()).contains("range of gp(lat, lon), in km", "range of gp(date), in days");
    assertThat(Files.readString(out.resolve("field_effects.csv")))
        .contains("\"gp(lat, lon)\",-175.0,61.0,NA,8,2,", "gp(date),2024-01-31,NA,NA,8,1,");
    assertThat(Files.readString(out.resolve("group_effects.csv")))
        .contains("(1 | site:visit),100:=v0,2,1,", "(0 + x | visit),'=v0,16,1,");
    try (Browser browser = new Browser(scratch)) {
      for (int width : new int[] {360, Browser.DESKTOP}) {
        browser.open(out.resolve("report.html"), width);
        assertThat(browser.flaws()).isEmpty();
      }
      assertThat(browser.texts("#sds .sd")).hasSize(5 * 3);
      List<String> tip = browser.hover("#random-1 .group", 0.5, 0.5);
      assertThat(tip).startsWith("100").endsWith("10 units");
      String firstRow = Files.readAllLines(out.resolve("group_effects.csv")).get(1);
      assertThat(Double.parseDouble(tip.get(1).split(" ")[2].replace('−', '-')))
          .isCloseTo(Double.parseDouble(firstRow.split(",")[4]), within(0.01));
      assertThat(browser.hover("#random-2 .hover", 0.5, 0.5)).endsWith("2 units");
      assertThat(browser.texts("#random-4 .x .tick")).contains("180");
      assertThat(browser.hover("#random-5 .hover", 0.01, 0.5)).startsWith("date: 2024-01-01");
      assertThat(browser.texts("#traces .title")).hasSize(1 + 1 + 4 + 3);
      assertThat(browser.text("#paragraph"))
          .contains("(1 | site:visit)", "Gaussian process", "clumps", "A unit's total");
    }
  }

  @Test
  void theMostTermsThatAFormulaMayHaveAreStored() {
    String terms =
        IntStream.rangeClosed(1, 30)
            .mapToObj(step -> "(1 | I(x > " + step / 4.0 + "))")
            .collect(Collectors.joining(" + ", "~ ", ""));
    String flags = "--model=robust --starts=1 --warmup=2 --draws=2 --no-report";
    Cli.ok(fit("most", terms, flags));
    assertThat(Cli.ok("summary", work.resolve("most")).out()).contains("(1 | I(x > 7.5))");
    assertThat(Cli.refusal(fit("more", terms + " + (1 | site)", flags)))
        .contains("more than 30 random terms");
  }
}
