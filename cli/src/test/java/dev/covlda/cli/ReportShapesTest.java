package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.covlda.io.internal.report.Report;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports of unusual fits, in the browser. */
class ReportShapesTest {
  private static final List<String> AWKWARD =
      List.of(
          "</script><b>x",
          "=1+1",
          "say \"hi\", it's",
          "two\nlines",
          "森の木",
          "شجرة",
          "<!--<script>",
          "a&amp;\u001b\\");

  private static final List<String> SHORT_FIT =
      List.of("--chains=2 --warmup=20 --draws=20 --seed=1".split(" "));

  private static Browser browser;
  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path scratch) throws IOException {
    browser = new Browser(scratch);
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  /** Opens the page on a phone and then on a desk, and tries every option of every control. */
  private void openSound() throws IOException {
    for (int width : new int[] {360, Browser.DESKTOP}) {
      browser.open(folder.resolve(Report.NAME), width);
      assertThat(browser.flaws()).isEmpty();
    }
    browser.run(
        """
        for (const select of document.querySelectorAll('select')) {
          for (let at = Math.min(select.length, 12) - 1; at >= 0; at--) {
            select.selectedIndex = at;
            select.dispatchEvent(new Event('change'));
          }
        }
        for (const area of document.querySelectorAll('.hover')) {
          const box = area.getBoundingClientRect();
          area.dispatchEvent(new PointerEvent('pointermove', {clientX: box.right, clientY: box.bottom}));
        }
        """);
    assertThat(browser.complaints()).isEmpty();
  }

  private Path csv(String name, List<List<String>> rows) throws IOException {
    try (CsvWriter out = CsvWriter.builder().build(folder.resolve(name))) {
      rows.forEach(out::writeRecord);
    }
    return folder.resolve(name);
  }

  private List<String> column(String file, int position) throws IOException {
    try (var in = CsvReader.builder().ofCsvRecord(folder.resolve(file))) {
      return in.stream().skip(1).map(row -> row.getField(position)).toList();
    }
  }

  @Test
  void awkwardNamesStayTextInThePageAndInEveryFile() throws Exception {
    List<List<String>> counts = new ArrayList<>();
    List<List<String>> covariates = new ArrayList<>(List.of(List.of("id", "<i>soil")));
    counts.add(Stream.concat(Stream.of("id"), AWKWARD.stream()).toList());
    for (int unit = 0; unit < 24; unit++) {
      String id = unit < AWKWARD.size() ? AWKWARD.get(unit) : "u" + unit;
      int level = unit % AWKWARD.size();
      Stream<String> cells = IntStream.range(0, 8).mapToObj(s -> "" + (1 + (s % 2) * level * 20));
      counts.add(Stream.concat(Stream.of(id), cells).toList());
      covariates.add(List.of(id, AWKWARD.get(level)));
    }
    Cli.ok(
        "fit",
        csv("counts.csv", counts),
        "--covariates",
        csv("covariates.csv", covariates),
        "--names",
        csv("names.csv", List.of(List.of("cluster", "name"), List.of("1", AWKWARD.get(0)))),
        "--title",
        "</title><u>t",
        "--clusters=2",
        "--out",
        folder,
        SHORT_FIT);

    openSound();
    assertThat(browser.run("return document.title")).isEqualTo("</title><u>t");
    assertThat(browser.texts("script")).hasSize(3);
    assertThat(browser.texts("i, u")).isEmpty();
    assertThat(browser.texts("b")).isNotEmpty().allMatch(text -> text.endsWith(" times"));
    assertThat(browser.texts(".card:first-child ol bdi"))
        .containsExactlyInAnyOrderElementsOf(AWKWARD);
    assertThat(browser.texts("#composition .row text"))
        .containsExactlyInAnyOrderElementsOf(AWKWARD);
    assertThat(browser.text(".card:first-child h3")).isEqualTo("1 " + AWKWARD.get(0));
    assertThat(browser.texts("#sentences bdi")).contains("<i>soil", AWKWARD.get(6));
    browser.choose("#structure", "order", "Order in the file");
    for (int unit = 0; unit < AWKWARD.size(); unit++) {
      assertThat(browser.hover("#structure .hover", (unit + 0.5) / 24, 0.5))
          .startsWith(AWKWARD.get(unit));
    }
    String svg =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(browser.download("composition").toFile())
            .getDocumentElement()
            .getTextContent();
    assertThat(svg).contains(AWKWARD.subList(0, 7)).contains("a&amp;\ufffd\\");

    List<String> guarded = AWKWARD.stream().map(name -> name.replace("=1+1", "'=1+1")).toList();
    assertThat(column("composition.csv", 0)).isEqualTo(guarded);
    assertThat(column("proportions.csv", 0)).containsAll(guarded);
    assertThat(column("abundance.csv", 0)).containsAll(guarded);
    assertThat(column("clusters.csv", 4).get(0)).contains(guarded);
    assertThat(Stream.concat(column("effects.csv", 2).stream(), column("effects.csv", 3).stream()))
        .containsAll(guarded);
    List<String> terms = Forest.record(folder).list("terms", String.class);
    assertThat(column("coefficients.csv", 1)).containsAll(terms);
    try (StoredFit fit = FitFile.open(folder)) {
      assertThat(fit.result().counts().categoryNames()).isEqualTo(AWKWARD);
      assertThat(fit.result().counts().unitNames()).containsAll(AWKWARD);
      assertThat(fit.covariates().column("<i>soil").texts()).containsAll(AWKWARD);
      assertThat(fit.result().design().terms())
          .isEqualTo(terms)
          .anyMatch(t -> t.endsWith("\nlines"));
    }
  }

  @Test
  void oneClusterHasEffectsButNoMix() throws IOException {
    Cli.ok(Forest.fit(folder, "--clusters=1", "--formula=~ poly(elevation, 2) * history"));
    Cli.ok("report", folder, "--coordinates=elevation,moisture");
    openSound();
    assertThat(browser.texts("#shares, #composition")).isEmpty();
    assertThat(browser.text("#clusters")).contains("There is one cluster");
    assertThat(browser.texts("#curves .title"))
        .containsExactly("Abundance by elevation", "Abundance by history");
    assertThat(browser.texts("#maps .title")).hasSize(1);
  }

  @Test
  void noCovariatesLeavesTheIntercepts() throws IOException {
    Cli.ok(
        "fit",
        Forest.COUNTS,
        "--max-clusters=5",
        "--stick-iterations=50",
        "--out",
        folder,
        SHORT_FIT);
    openSound();
    assertThat(browser.text("#effects")).contains("This model has no covariates");
    assertThat(browser.texts("#forest, #curves, #sentences")).isEmpty();
    assertThat(browser.texts("#coefficients tbody th")).containsExactly("(Intercept)");
    assertThat(browser.text("#stick-breaking h3")).contains("was chosen");
  }

  @Test
  void oneDrawOfATinyTableWithDatesAndGapsIsCalledTooShort() throws IOException {
    Files.writeString(folder.resolve("counts.csv"), "id,a,b\np,0,0\nq,3,0\nr,1,0\ns,9,0\n");
    LocalDate day = LocalDate.of(2020, 1, 1);
    Files.writeString(
        folder.resolve("covariates.csv"),
        "id,day,x,y,note\np,%s,5,1,\nq,%s,5,1,a\nr,%s,5,,b\ns,%s,5,2,\n"
            .formatted(day, day.plusDays(40), day.plusDays(90), day.plusDays(400)));
    Cli.ok(
        "fit",
        folder.resolve("counts.csv"),
        "--covariates",
        folder.resolve("covariates.csv"),
        "--out",
        folder,
        List.of(
            "--formula=~day --clusters=2 --chains=1 --starts=1 --draws=1 --warmup=5".split(" ")),
        List.of("--dispersion=per-cluster", "--coordinates=x,y", "--seed=9007199254740993"));
    openSound();
    assertThat(browser.text(".verdict.stop")).contains("too few draws");
    assertThat(browser.text("#maps figcaption"))
        .contains("averaged", "lack of coordinates: 1 unit.");
    assertThat(browser.text("#forest")).contains("for each 200 days later");
    assertThat(browser.text("#paragraph")).contains("seed 9007199254740993");
  }

  @Test
  void aFolderOfSelectGivesItsCurveAlone() throws IOException {
    Cli.ok("select", Forest.COUNTS, "--clusters=1,2", "--splits=1", "--out", folder, SHORT_FIT);
    Cli.ok("report", folder);
    openSound();
    assertThat(browser.each("figure", "e.id")).isEqualTo(List.of("held-out"));
    assertThat(browser.texts("#held-out circle")).hasSize(2);
  }

  @Test
  void aHugeFitGivesASmallPageThatSaysWhatItLeftOut() throws IOException {
    Path page = folder.resolve(Report.NAME);
    ReportSettings maps = new ReportSettings(null, Map.of(), List.of("x", "y"), null);
    Report.write(HugeFit.create(), 0.95, maps, page);
    assertThat(Files.size(page)).isLessThan(10_000_000);
    browser.open(page, Browser.DESKTOP);
    assertThat(browser.flaws()).isEmpty();
    assertThat(browser.texts(".card")).hasSize(HugeFit.CLUSTERS);
    assertThat(browser.text("#structure figcaption")).contains("sample of 3,000 of the 500,000");
    assertThat(browser.text("#checks")).contains("of the 50,000 categories");
    assertThat(browser.hover("#maps .hover", 0.5, 0.5).get(0)).startsWith("Mean of ");
    assertThat(browser.texts("#maps .title")).hasSize(24);
    browser.click("#maps .note button");
    assertThat(browser.texts("#maps .title")).hasSize(HugeFit.CLUSTERS);
  }
}
