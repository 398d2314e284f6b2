package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.covlda.io.internal.output.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium and its driver, both from the PATH. Nothing is downloaded to run them. */
final class Browser implements AutoCloseable {
  static final int DESKTOP = 1200;

  /** Selenium warns when it has no bindings for this Chromium's DevTools; none are used. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;
  private final Path downloads;
  private String address = "";

  /** Starts a browser, or skips the test where there is none. */
  Browser(Path scratch) throws IOException {
    SELENIUM.setLevel(Level.SEVERE);
    downloads = Files.createDirectories(scratch.resolve("downloads"));
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium refuses to start as root with its sandbox.
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  private static File onPath(String program) {
    File found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> new File(folder, program))
            .filter(File::canExecute)
            .findFirst()
            .orElse(null);
    assumeTrue(found != null || Boolean.getBoolean("covlda.strict"), program + " is not installed");
    assertThat(found).as(program + " on the PATH").isNotNull();
    return found;
  }

  void load(Path page, int width) {
    driver.get("about:blank");
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", width < 500));
    complaints();
    address = page.toUri().toString();
    driver.get(address);
  }

  /** Opens a report, and requires that it draws to its end without a complaint. */
  void open(Path page, int width) {
    load(page, width);
    assertThat(complaints()).isEmpty();
    assertThat(run("return document.body.dataset.drawn")).isEqualTo("true");
  }

  /** Returns the console's messages and the requests for other files, since the last call. */
  List<String> complaints() {
    List<String> complaints = new ArrayList<>();
    driver.manage().logs().get("browser").forEach(entry -> complaints.add(entry.getMessage()));
    for (LogEntry entry : driver.manage().logs().get("performance")) {
      Json event = Json.parse(entry.getMessage()).object("message");
      if (event.text("method").equals("Network.requestWillBeSent")) {
        String url = event.object("params").object("request").text("url");
        if (!url.equals(address) && !url.startsWith("data:")) {
          complaints.add("requested " + url);
        }
      }
    }
    return complaints;
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Returns an expression's value for each element {@code e} that a selector finds. */
  List<?> each(String selector, String expression) {
    return (List<?>)
        run(
            "return [...document.querySelectorAll(arguments[0])].map(e => " + expression + ")",
            selector);
  }

  List<String> texts(String selector) {
    return each(selector, "e.textContent").stream().map(String.class::cast).toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  double[] numbers(String selector, String expression) {
    return each(selector, expression).stream()
        .mapToDouble(value -> ((Number) value).doubleValue())
        .toArray();
  }

  /** Picks an option of a figure's control. */
  void choose(String figure, String control, String option) {
    String select = figure + " select[name=" + control + "]";
    int position = texts(select + " option").indexOf(option);
    assertThat(position).as(option + " in " + select).isNotNegative();
    run("arguments[0].scrollIntoView({block: 'center'})", find(select));
    find(select + " option:nth-child(" + (position + 1) + ")").click();
  }

  void click(String selector) {
    run("arguments[0].scrollIntoView({block: 'center'})", find(selector));
    find(selector).click();
  }

  /**
   * Moves the mouse to a part of an element's width and height, and returns the tooltip's lines.
   */
  List<String> hover(String selector, double across, double down) {
    // A scroll hides the tooltip, so it must be over before the mouse moves.
    List<?> place =
        (List<?>)
            driver.executeAsyncScript(
                """
                const [element, across, down, done] = arguments;
                element.scrollIntoView({block: 'center'});
                requestAnimationFrame(() => requestAnimationFrame(() => {
                  const box = element.getBoundingClientRect();
                  done([box.left + across * box.width, box.top + down * box.height]);
                }));
                """,
                find(selector),
                across,
                down);
    driver.executeCdpCommand(
        "Input.dispatchMouseEvent",
        Map.of("type", "mouseMoved", "x", place.get(0), "y", place.get(1)));
    return texts("#tooltip:not([hidden]) div");
  }

  /** Clicks a figure's download button, and returns the file once it is whole. */
  Path download(String figure) throws IOException, InterruptedException {
    Path file = downloads.resolve(figure + ".svg");
    Files.deleteIfExists(file);
    // Chromium silently drops a page's eleventh download within a second.
    Thread.sleep(120);
    click("#" + figure + " button.download");
    for (int wait = 0; wait < 1200 && !(Files.exists(file) && Files.size(file) > 0); wait++) {
      Thread.sleep(50);
    }
    return file;
  }

  void print() {
    driver.executeCdpCommand("Page.printToPDF", Map.of());
  }

  /** Returns what sticks out of the page or its panel, overlaps other text, or is not a number. */
  List<?> flaws() throws IOException {
    return (List<?>)
        run(Files.readString(Forest.ROOT.resolve("cli/src/test/resources/report_flaws.js")));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
