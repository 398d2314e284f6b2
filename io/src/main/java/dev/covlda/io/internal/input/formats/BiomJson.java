package dev.covlda.io.internal.input.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.counts.WholeNumbers;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads BIOM 1.0. Its keys come in any order, so one pass reads the names and a second the counts.
 */
final class BiomJson {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final Source source;
  private final List<String> observations = new ArrayList<>();
  private final List<String> samples = new ArrayList<>();
  private final List<Double> shape = new ArrayList<>();
  private final Fractions fractions;
  private String matrixType = "";
  private boolean hasData;

  private interface Member {
    void read(String key, JsonParser parser) throws IOException;
  }

  private BiomJson(Source source) {
    this.source = source;
    fractions = new Fractions(source);
  }

  static RawCounts read(Source source) {
    BiomJson biom = new BiomJson(source);
    biom.pass(biom::readDescription);
    biom.checkDescription();
    CellCollector collector = new CellCollector(source);
    biom.pass(
        (key, parser) -> {
          if (key.equals("data")) {
            biom.readData(parser, collector);
          }
        });
    return new RawCounts(
        source,
        biom.fractions.check(collector.sorted(biom.observations.size(), biom.samples.size())),
        Axis.named(Labels.distinct(biom.observations, source)),
        Axis.named(Labels.distinct(biom.samples, source)),
        RawCounts.Units.USUALLY_COLUMNS);
  }

  private void pass(Member member) {
    try (JsonParser parser = JSON.createParser(source.text())) {
      parser.nextToken();
      readObject(parser, member);
    } catch (JsonProcessingException e) {
      long line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
      throw source.error(
          line, "the JSON is cut short or damaged: " + Names.quote(e.getOriginalMessage()) + ".");
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  private void readObject(JsonParser parser, Member member) throws IOException {
    expect(parser, JsonToken.START_OBJECT, "an object");
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      parser.nextToken();
      member.read(key, parser);
      parser.skipChildren();
    }
  }

  private void readDescription(String key, JsonParser parser) throws IOException {
    switch (key) {
      case "rows" -> readIds(parser, observations);
      case "columns" -> readIds(parser, samples);
      case "matrix_type" -> matrixType = parser.getText();
      case "shape" -> {
        expect(parser, JsonToken.START_ARRAY, "a list");
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          shape.add(number(parser));
        }
      }
      default -> hasData |= key.equals("data");
    }
  }

  private void readIds(JsonParser parser, List<String> ids) throws IOException {
    expect(parser, JsonToken.START_ARRAY, "a list");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      int before = ids.size();
      readObject(
          parser,
          (key, value) -> {
            if (key.equals("id") && value.currentToken().isScalarValue()) {
              ids.add(Cells.clean(value.getText()));
            }
          });
      if (ids.size() != before + 1 || ids.get(before).isEmpty()) {
        throw error(parser, "each row and column needs one id.");
      }
    }
  }

  private void checkDescription() {
    if (!hasData
        || !(matrixType.equalsIgnoreCase("sparse") || matrixType.equalsIgnoreCase("dense"))) {
      throw source.error(
          "this is JSON, but not a BIOM table, which has rows, columns, data and a matrix_type.");
    }
    shape.forEach(
        size ->
            Limits.require(
                size.longValue(), Limits.NAMES, source.toString(), "units or categories"));
    if (!shape.equals(List.of((double) observations.size(), (double) samples.size()))) {
      throw source.error(
          "its shape does not match the "
              + Names.amount(observations.size(), "row")
              + " and "
              + Names.amount(samples.size(), "column")
              + " that it names.");
    }
  }

  private void readData(JsonParser parser, CellCollector collector) throws IOException {
    expect(parser, JsonToken.START_ARRAY, "a list");
    boolean sparse = matrixType.equalsIgnoreCase("sparse");
    int entries = 0;
    for (; parser.nextToken() != JsonToken.END_ARRAY; entries++) {
      expect(parser, JsonToken.START_ARRAY, "a list");
      if (sparse) {
        int row = index(parser, observations.size());
        int column = index(parser, samples.size());
        collector.add(row, column, count(parser, row, column));
      } else if (entries == observations.size()) {
        throw error(parser, "there are more rows of data than the shape says.");
      } else {
        for (int column = 0; column < samples.size(); column++) {
          collector.add(entries, column, count(parser, entries, column));
        }
      }
      parser.nextToken();
      expect(parser, JsonToken.END_ARRAY, "the end of the list");
    }
    if (!sparse && entries < observations.size()) {
      throw error(parser, "there are fewer rows of data than the shape says.");
    }
  }

  private int index(JsonParser parser, int size) throws IOException {
    parser.nextToken();
    int index = WholeNumbers.of(number(parser));
    if (index < 0 || index >= size) {
      throw error(
          parser, Names.quote(parser.getText()) + " is not an index from 0 to " + (size - 1) + ".");
    }
    return index;
  }

  private int count(JsonParser parser, int row, int column) throws IOException {
    parser.nextToken();
    double value = number(parser);
    return fractions.count(
        value,
        row,
        column,
        () ->
            new Fractions.Cell(
                source
                    + ", sample "
                    + Names.quote(samples.get(column))
                    + ", observation "
                    + Names.quote(observations.get(row)),
                Names.number(value)));
  }

  private double number(JsonParser parser) throws IOException {
    if (!parser.currentToken().isNumeric()) {
      throw error(parser, "expected a number, but found " + Names.quote(parser.getText()) + ".");
    }
    return parser.getDoubleValue();
  }

  private void expect(JsonParser parser, JsonToken token, String what) {
    if (parser.currentToken() != token) {
      throw error(parser, "a BIOM table has " + what + " here.");
    }
  }

  private InputException error(JsonParser parser, String problem) {
    var place = parser.currentTokenLocation();
    return new InputException(
        source
            + ", line "
            + place.getLineNr()
            + ", column "
            + place.getColumnNr()
            + ": "
            + problem);
  }
}
