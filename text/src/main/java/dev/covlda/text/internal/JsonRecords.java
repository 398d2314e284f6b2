package dev.covlda.text.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams the records of JSON or JSON Lines: each value at the top of the file, or each item of one
 * that is a list.
 */
final class JsonRecords {
  /** The field of a record that is a bare string. */
  static final String TEXT = "text";

  static final int MOST_FIELDS = 1_000;

  private static final int DEPTH = 100;
  private static final int NAME_LENGTH = 1_000;

  /** Half of an emoji, as is left where a post was cut short. No file can be written with it. */
  private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");

  /** Python writes NaN for a missing number. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEPTH)
                  .maxStringLength(Limits.FIELD_LENGTH)
                  .maxNameLength(NAME_LENGTH)
                  .build())
          .build();

  /**
   * The values under one name, with nulls left out.
   *
   * @param list the name of the outermost list that they are in; null if there is none
   */
  record Field(List<String> values, @Nullable String list) {}

  /**
   * One record, with nested names joined by dots.
   *
   * @param listed whether it is an item of a list
   */
  record Entry(long line, Map<String, Field> fields, boolean listed) {}

  private final Source source;
  private final JsonParser parser;
  private final Consumer<Entry> action;
  private long length;

  private JsonRecords(Source source, JsonParser parser, Consumer<Entry> action) {
    this.source = source;
    this.parser = parser;
    this.action = action;
  }

  /** {@code within} names the field that lists the records, if they are not at the top. */
  static void forEach(Source source, @Nullable String within, Consumer<Entry> action) {
    try (JsonParser parser = FACTORY.createParser(source.text())) {
      new JsonRecords(source, parser, action).readAll(within);
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  private void readAll(@Nullable String within) throws IOException {
    try {
      while (parser.nextToken() != null) {
        long line = line();
        if (within == null) {
          readRecords();
        } else if (!find(within, "")) {
          throw source.error(line, "there is no list named " + Names.quote(within) + ".");
        }
      }
    } catch (StreamConstraintsException e) {
      throw source.error(
          line(),
          ("the JSON is past a limit: " + DEPTH + " levels of nesting, ")
              + (Names.amount(Limits.FIELD_LENGTH, "character") + " in a string, or ")
              + (Names.amount(NAME_LENGTH, "character") + " in a name or a number."));
    } catch (JsonProcessingException e) {
      String reason = e.getOriginalMessage();
      throw source.error(
          line(),
          e instanceof JsonEOFException || reason.startsWith("Unexpected end-of-input")
              ? "the JSON ends too soon. Is the file cut short?"
              : ("this is not valid JSON, at character " + parser.currentLocation().getColumnNr())
                  + (": " + Names.quote(reason) + "."));
    }
  }

  private boolean find(String wanted, String path) throws IOException {
    if (path.equals(wanted) && parser.currentToken() == JsonToken.START_ARRAY) {
      readRecords();
      return true;
    } else if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return false;
    }
    boolean found = false;
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String name = child(path);
      parser.nextToken();
      found |= find(wanted, name);
    }
    return found;
  }

  private void readRecords() throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      readRecord(false);
      return;
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      readRecord(true);
    }
  }

  private void readRecord(boolean listed) throws IOException {
    JsonToken token = parser.currentToken();
    boolean object = token == JsonToken.START_OBJECT;
    if (!object && token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NULL) {
      throw source.error(line(), "a document must be an object or a string.");
    }
    Entry entry = new Entry(line(), new LinkedHashMap<>(), listed);
    length = 0;
    flatten(object ? "" : TEXT, null, entry.fields());
    action.accept(entry);
  }

  private void flatten(String path, @Nullable String list, Map<String, Field> fields)
      throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = child(path);
        parser.nextToken();
        flatten(name, list, fields);
      }
    } else if (token == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        flatten(path, list == null ? path : list, fields);
      }
    } else if (token != JsonToken.VALUE_NULL) {
      add(path, list, fields);
    }
  }

  private void add(String path, @Nullable String list, Map<String, Field> fields)
      throws IOException {
    Field field = fields.computeIfAbsent(path, key -> new Field(new ArrayList<>(), list));
    if (!field.values().isEmpty() && (list == null || field.list() == null)) {
      throw source.error(
          line(), "two fields come to the name " + Names.quote(path) + ". Rename one.");
    }
    String text = parser.getText();
    length += text.length() + 1;
    if (length > Limits.ROW_LENGTH) {
      throw Limits.exceeded(
          Limits.ROW_LENGTH, source + ", line " + line(), "characters in one document");
    } else if (fields.size() > MOST_FIELDS) {
      throw tooManyFields(source, line());
    }
    field.values().add(whole(text));
  }

  static InputException tooManyFields(Source source, long line) {
    return Limits.exceeded(MOST_FIELDS, source + ", line " + line, "fields in the documents");
  }

  private String child(String path) throws IOException {
    return (path.isEmpty() ? "" : path + ".") + whole(parser.currentName());
  }

  private static String whole(String text) {
    return text.chars().anyMatch(c -> Character.isSurrogate((char) c))
        ? LONE_SURROGATE.matcher(text).replaceAll("\ufffd")
        : text;
  }

  private long line() {
    return parser.currentLocation().getLineNr();
  }
}
