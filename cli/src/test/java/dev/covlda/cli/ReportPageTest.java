package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** What the browser draws for the example, against the fit's CSV files. */
class ReportPageTest {
  private static final int CLUSTERS = 4;
  private static final int TERMS = 5;

  @TempDir static Path folder;
  private static Browser browser;
  private static Path page;

  @BeforeAll
  static void fitOnce() throws IOException {
    browser = new Browser(folder);
    page = folder.resolve("report.html");
    Cli.ok(
        Forest.fit(
            folder,
            "--formula=~ elevation + moisture + history",
            "--clusters=4",
            "--method=two-stage",
            "--max-clusters=6",
            "--stick-iterations=100",
            "--starts=2",
            "--warmup=50",
            "--draws=100"));
    Cli.ok(
        "select",
        Forest.COUNTS,
        "--out",
        folder,
        List.of(
            "--clusters=1..3 --splits=1 --chains=1 --warmup=20 --draws=20 --seed=1".split(" ")));
    Path names = Files.writeString(folder.resolve("names.csv"), "cluster,name\n2,Second\n");
    Cli.ok("report", folder, "--coordinates=x,y", "--names", names, "--title=A forest");
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void open() {
    browser.open(page, Browser.DESKTOP);
  }

  @AfterEach
  void controlsRaisedNoComplaint() {
    assertThat(browser.complaints()).isEmpty();
  }

  private static PlainTable table(String name) {
    return PlainTable.read(folder.resolve(name));
  }

  private static boolean unsettled(int cluster) {
    return Arrays.stream(
            table("coefficients.csv").numbers("rhat"), cluster * TERMS, (cluster + 1) * TERMS)
        .anyMatch(rhat -> rhat > 1.05);
  }

  private static double[] numbersIn(String text) {
    return Pattern.compile("-?\\d+(\\.\\d+)?")
        .matcher(text.replace('−', '-').replace(",", ""))
        .results()
        .map(MatchResult::group)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Reads marks off a panel as a person would: by the first and last labelled ticks of an axis. */
  private static double[] readOff(String panel, String axis, boolean log, double[] positions) {
    String ticks = panel + " ." + axis + ".axis .tick";
    double[] at = browser.numbers(ticks, "+e.getAttribute('" + axis + "')");
    double[] labels = numbersIn(browser.text(ticks));
    double first = log ? Math.log(labels[0]) : labels[0];
    double last = log ? Math.log(labels[labels.length - 1]) : labels[labels.length - 1];
    return Arrays.stream(positions)
        .map(position -> first + (last - first) * (position - at[0]) / (at[at.length - 1] - at[0]))
        .toArray();
  }

  private static double[] attribute(String selector, String name) {
    return browser.numbers(selector, "+e.getAttribute('" + name + "')");
  }

  @Test
  void theChecksOfThisClassCanFail() throws IOException {
    Path bad =
        Files.writeString(
            folder.resolve("bad.html"),
            """
            <header></header><main><img src="absent.png"><script>missing()</script>
            <figure id="f"><div class="panels"><svg width="3000" height="40">
            <text x="-9" y="20">one</text><text y="20">NaN</text></svg></div></figure></main>
            """);
    browser.load(bad, Browser.DESKTOP);
    assertThat(String.join("\n", browser.complaints()))
        .contains("missing is not defined")
        .containsPattern("requested .*absent.png");
    assertThat(browser.flaws().toString())
        .contains("sideways", "cut off", "overlaps", "NaN</text>");
  }

  @Test
  void answersTheQuestionsInOrderWithTheRunsRecord() throws IOException {
    assertThat(browser.text("h1")).isEqualTo("A forest");
    assertThat(browser.each("section", "e.id"))
        .isEqualTo(List.of("trust", "clusters", "effects", "units", "checks", "method"));
    assertThat(browser.texts(".verdict li"))
        .containsAll(Forest.record(folder).list("warnings", String.class))
        .anyMatch(advice -> advice.contains("--until-ess 400"));
    assertThat(numbersIn(browser.text("#standings").replaceFirst("(?s).*Unsettled:", "")))
        .containsExactly(
            IntStream.range(0, CLUSTERS)
                .filter(ReportPageTest::unsettled)
                .mapToDouble(cluster -> cluster + 1)
                .toArray());
    assertThat(browser.texts(".verdict.good")).isEmpty();
    assertThat(browser.texts("#traces .trace")).hasSize(6 * 2);
    double[] rhats = table("coefficients.csv").numbers("rhat");
    assertThat(numbersIn(browser.text("#traces svg:nth-of-type(4) > text:nth-of-type(2)"))[0])
        .isCloseTo(Arrays.stream(rhats).max().orElseThrow(), within(0.00051));
    assertThat(browser.texts("#stick-breaking .bar")).hasSize(6);
    assertThat(browser.text("#command")).contains("'--formula=~ elevation + moisture + history'");
    assertThat(browser.text("#paragraph"))
        .contains("Shimizu, Izbicki and Valle", "300 units", "2 chains", "first fit without");
    assertThat(browser.text("dl")).contains(Forest.record(folder).texts("checksums").get("counts"));
  }

  @Test
  void sharesCardsAndHeatMapMatchTheTables() {
    PlainTable clusters = table("clusters.csv");
    double[] ends = browser.numbers("#shares .bar", "e.x.baseVal.value + e.width.baseVal.value");
    assertThat(Arrays.stream(readOff("#shares", "x", false, ends)).map(x -> x / 100).toArray())
        .containsExactly(clusters.numbers("share"), within(1e-4));
    assertThat(browser.texts(".card h3").get(1)).isEqualTo("2 Second");
    PlainTable proportions = table("proportions.csv");
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      String card = ".card:nth-child(" + (cluster + 1) + ")";
      assertThat(String.join("; ", browser.texts(card + " ol bdi")))
          .isEqualTo(clusters.texts("top_categories").get(cluster));
      assertThat(String.join("; ", browser.texts(card + " .relevant bdi")))
          .isEqualTo(clusters.texts("relevant_categories").get(cluster));
      assertThat(browser.texts(card + " .typical bdi"))
          .isEqualTo(typicalUnits(proportions, cluster));
    }
    PlainTable composition = table("composition.csv");
    List<String> tip = browser.hover("#composition .row rect", 0.5, 0.5);
    assertThat(numbersIn(tip.get(1))[0] / 100)
        .isCloseTo(
            composition.row(composition.texts("category").indexOf(tip.get(0)))[0], within(6e-4));
  }

  private static List<String> typicalUnits(PlainTable proportions, int cluster) {
    PlainTable counts = PlainTable.read(Forest.COUNTS);
    double[] totals =
        IntStream.range(0, 300)
            .mapToDouble(unit -> Arrays.stream(counts.row(unit)).sum())
            .toArray();
    double median = Arrays.stream(totals).sorted().toArray()[150];
    return IntStream.range(0, 300)
        .filter(unit -> totals[unit] >= median / 2)
        .boxed()
        .sorted(Comparator.comparingDouble(unit -> -proportions.row(unit)[cluster]))
        .limit(5)
        .map(proportions.texts("unit")::get)
        .toList();
  }

  @Test
  void forestPlotAndTableMatchTheCoefficients() {
    PlainTable coefficients = table("coefficients.csv");
    browser.choose("#forest", "rows", "Model terms, as in coefficients.csv");
    for (int term = 1; term < TERMS; term++) {
      String name = coefficients.texts("term").get(term);
      String panel = "#forest svg[aria-label=" + name + "]";
      List<double[]> drawn =
          List.of(
              attribute(panel + " .ratio circle", "cx"),
              attribute(panel + " .ratio line", "x1"),
              attribute(panel + " .ratio line", "x2"));
      for (int part = 0; part < drawn.size(); part++) {
        double[] expected = coefficients.numbers(List.of("mean", "lower", "upper").get(part));
        double[] read = readOff(panel, "x", true, drawn.get(part));
        for (int cluster = 0; cluster < CLUSTERS; cluster++) {
          assertThat(read[cluster])
              .as(name)
              .isCloseTo(expected[cluster * TERMS + term], within(1e-4));
        }
      }
    }
    List<String> cells = browser.texts("#coefficients td");
    assertThat(cells).hasSize(TERMS * CLUSTERS);
    for (int row = 0; row < cells.size(); row++) {
      String cell = cells.get(row % TERMS * CLUSTERS + row / TERMS);
      assertThat(numbersIn(cell)[0]).isCloseTo(coefficients.numbers("mean")[row], within(6e-4));
      assertThat(cell.endsWith("*"))
          .isEqualTo(coefficients.texts("significant").get(row).equals("true"));
    }
  }

  @Test
  void eachStarHasItsSentence() {
    PlainTable coefficients = table("coefficients.csv");
    List<String> changes =
        List.of(
            "for each 50 units more of elevation",
            "for each 10 units more of moisture",
            "where history is burned rather than ancient",
            "where history is logged rather than ancient");
    List<String> sentences = new ArrayList<>(browser.texts("#sentences li > span:last-child"));
    assertThat(sentences).isNotEmpty();
    boolean mostlySettled = browser.text(".verdict").contains("Most clusters have converged");
    for (int term = 1; term < TERMS; term++) {
      for (int cluster = 0; cluster < CLUSTERS; cluster++) {
        int row = cluster * TERMS + term;
        if (coefficients.texts("significant").get(row).equals("true")) {
          String sentence = sentences.remove(0);
          assertThat(sentence)
              .startsWith("Cluster " + (cluster + 1) + (cluster == 1 ? " (Second) has " : " has "))
              .endsWith(
                  ") "
                      + changes.get(term - 1)
                      + "."
                      + (mostlySettled && unsettled(cluster)
                          ? " Take care: this cluster has not converged."
                          : ""));
          double step = new double[] {50, 10, 1, 1}[term - 1];
          for (int part = 0; part < 3; part++) {
            double log = coefficients.numbers(List.of("mean", "lower", "upper").get(part))[row];
            double ratio = Math.exp(step * log);
            // Half of the last digit shown.
            assertThat(numbersIn(sentence)[part + 1])
                .isCloseTo(ratio, within(ratio < 10 ? 0.0055 : 0.055));
          }
        }
      }
    }
    assertThat(sentences).isEmpty();
  }

  @Test
  void curvesOfAFactorStandInTheRatioOfItsEffect() {
    browser.choose("#curves", "clusters", "Cluster 3");
    assertThat(browser.texts("#curves .line")).hasSize(3 * 2);
    String panel = "#curves svg[aria-label='history: abundance']";
    double[] means = readOff(panel, "y", false, attribute(panel + " .line circle", "cy"));
    // The mean of a ratio's logarithm, against the logarithm of a ratio of means.
    assertThat(Math.log(means[1] / means[0]))
        .isCloseTo(table("coefficients.csv").numbers("mean")[2 * TERMS + 3], within(0.02));
    browser.choose("#curves", "clusters", "All");
    panel = "#curves svg[aria-label='history: proportion']";
    double[] parts = readOff(panel, "y", false, attribute(panel + " .line circle", "cy"));
    assertThat(Arrays.stream(parts).sum()).isCloseTo(3 * 100, within(0.05));
  }

  @Test
  void structurePlotSortsByAnyCovariate() {
    PlainTable covariates = PlainTable.read(Forest.COVARIATES);
    double[] moisture = covariates.numbers("moisture");
    int wettest = IntStream.range(0, 300).boxed().max(Comparator.comparing(u -> moisture[u])).get();
    browser.choose("#structure", "order", "moisture");
    List<String> tip = browser.hover("#structure .hover", 0.9988, 0.5);
    assertThat(tip.get(0)).isEqualTo(covariates.texts("plot").get(wettest));
    double first = table("proportions.csv").row(wettest)[0];
    String line = tip.stream().filter(text -> text.startsWith("Cluster 1:")).findFirst().get();
    assertThat(numbersIn(line)[1] / 100).isCloseTo(first, within(6e-4));

    browser.choose("#structure", "order", "Order in the file");
    browser.choose("#structure", "measure", "Abundance");
    // A layer's outline runs along its top from left to right, with two points for each unit.
    double[] outline =
        numbersIn(
            ((String) browser.each("#structure .layer", "e.getAttribute('d')").get(0))
                .replace(',', ' '));
    double[] tops = IntStream.range(0, 300).mapToDouble(unit -> outline[4 * unit + 1]).toArray();
    assertThat(readOff("#structure", "y", false, tops))
        .containsExactly(table("abundance.csv").numbers("cluster_1"), within(0.1));

    browser.choose("#structure", "order", "history");
    assertThat(browser.texts("#structure .level")).containsExactly("ancient", "burned", "logged");
  }

  @Test
  void mapsPutEachUnitAtItsCoordinates() {
    PlainTable covariates = PlainTable.read(Forest.COVARIATES);
    double[] abundance = table("abundance.csv").numbers("cluster_1");
    int most = IntStream.range(0, 300).boxed().max(Comparator.comparing(u -> abundance[u])).get();
    double across = covariates.numbers("x")[most] / 400;
    double down = 1 - covariates.numbers("y")[most] / 300;
    assertThat(browser.texts("#maps .title")).hasSize(CLUSTERS);
    List<String> tip = browser.hover("#maps .hover", across, down);
    assertThat(tip.get(0)).isEqualTo(covariates.texts("plot").get(most));
    assertThat(numbersIn(tip.get(1))[1]).isCloseTo(abundance[most], within(0.51));
    assertThat(
            browser.run(
                """
                const [across, down] = arguments;
                const map = document.querySelector('#maps svg');
                const frame = map.querySelector('.hover').getBBox();
                const place = new DOMPoint(frame.x + across * frame.width, frame.y + down * frame.height);
                return [...map.querySelectorAll('.shade')].at(-1).isPointInFill(place);
                """,
                across,
                down))
        .as("the fullest unit has the darkest shade")
        .isEqualTo(true);
    browser.choose("#maps", "measure", "Proportion");
    assertThat(numbersIn(browser.hover("#maps .hover", across, down).get(1))[1] / 100)
        .isCloseTo(table("proportions.csv").row(most)[0], within(6e-4));
  }

  @Test
  void checksAndHeldOutCurveMatchTheirFiles() {
    double[] cells = PlainTable.read(Forest.COUNTS).cells();
    double zeros = Arrays.stream(cells).filter(count -> count == 0).count() / (double) cells.length;
    assertThat(browser.texts("#statistics td:nth-child(2)"))
        .contains(
            String.format(Locale.ROOT, "%.1f", Arrays.stream(cells).sum() / 300),
            String.format(Locale.ROOT, "%.1f%%", 100 * zeros));
    assertThat(browser.texts("#predicted svg[aria-label='Unit totals'] circle")).hasSize(300);
    assertThat(readOff("#held-out", "y", false, attribute("#held-out circle", "cy")))
        .containsExactly(table("select.csv").numbers("difference"), within(1e-6));
    // The selection was run without the covariates file.
    assertThat(browser.texts("#other-data")).hasSize(1);
  }

  @Test
  void aClusterKeepsItsColour() {
    List<?> colours = browser.each("#shares .bar", "e.getAttribute('fill')");
    assertThat(colours).hasSize(CLUSTERS).doesNotHaveDuplicates();
    assertThat(browser.each("#structure .layer", "e.getAttribute('fill')")).isEqualTo(colours);
    assertThat(
            browser.each(
                "#forest svg[aria-label=moisture] .ratio line", "e.getAttribute('stroke')"))
        .isEqualTo(colours);
  }

  @Test
  void everyFigureDownloadsAsTheSvgThatIsShown() throws Exception {
    List<?> figures = browser.each("figure", "e.id");
    assertThat(figures).hasSize(12);
    for (Object figure : figures) {
      Document svg =
          DocumentBuilderFactory.newDefaultNSInstance()
              .newDocumentBuilder()
              .parse(browser.download((String) figure).toFile());
      assertThat(svg.getDocumentElement().getNamespaceURI()).endsWith("/2000/svg");
      assertThat(svg.getElementsByTagName("text").getLength())
          .isPositive()
          .isEqualTo(browser.texts("#" + figure + " svg text").size());
    }
  }

  @Test
  void nothingOverlapsOnADeskAPhoneOrPaper() throws IOException {
    assertThat(browser.flaws()).isEmpty();
    browser.run(
        """
        addEventListener('beforeprint', () => {
          window.printedWidth = document.querySelector('#structure svg').getAttribute('width');
        });
        """);
    browser.print();
    assertThat(browser.run("return window.printedWidth")).isEqualTo("700");
    assertThat(attribute("#structure svg", "width")[0]).isGreaterThan(1000);
    browser.open(page, 360);
    assertThat(browser.flaws()).isEmpty();
    assertThat(browser.each(".scroll, .panels", "e.scrollWidth > e.clientWidth").contains(true))
        .isFalse();
  }
}
