package dev.covlda.io.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/** Joins the styles, d3, the scripts and the data into one file. */
final class Page {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> STYLES = List.of("page.css", "print.css");

  /** They share one scope, and the last one starts the page. */
  private static final List<String> SCRIPTS =
      List.of(
          "text.js",
          "colours.js",
          "figure.js",
          "plot.js",
          "download.js",
          "trust.js",
          "clusters.js",
          "effects.js",
          "coefficients.js",
          "curves.js",
          "variation.js",
          "random-terms.js",
          "structure.js",
          "maps.js",
          "checks.js",
          "held-out.js",
          "method.js",
          "main.js");

  private Page() {}

  static void write(Json data, Path file) {
    // No user's text can close the script element, or open a comment in it, without a "<".
    String json = data.toString().replace("<", "\\u003c");
    AtomicFile.writeText(
        file,
        out -> {
          out.write(resource("head.html"));
          element(out, "style", STYLES);
          out.write(resource("body.html"));
          out.append("<script type=\"application/json\" id=\"data\">").append(json);
          out.append("</script>\n<!-- The licence of d3:\n").append(resource(D3 + "LICENSE"));
          out.write("-->\n");
          element(out, "script", List.of(D3 + "dist/d3.min.js"));
          element(out, "script", SCRIPTS);
          out.write("</body>\n</html>\n");
        });
  }

  private static void element(Writer out, String tag, List<String> resources) throws IOException {
    out.append('<').append(tag).append(">\n");
    for (String name : resources) {
      out.write(resource(name));
    }
    out.append("</").append(tag).append(">\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream bytes = Page.class.getResourceAsStream(name)) {
      if (bytes == null) {
        throw new FileNotFoundException(name + " is missing from the class path");
      }
      return new String(bytes.readAllBytes(), UTF_8);
    }
  }
}
