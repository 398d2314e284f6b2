package dev.covlda.io.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, over Jackson's streaming layer alone: an ObjectMapper takes longer to start than a
 * small fit takes to run.
 *
 * <p>Values are null, strings, booleans, numbers, Json, maps, iterables and arrays of doubles. NaN
 * and infinities are written as null. A getter throws IllegalArgumentException, naming the key,
 * when the value is missing or of another type.
 */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /**
   * Parses an object. Arrays become lists, and objects become Json.
   *
   * @throws IllegalArgumentException with the line and column, unless the text is one JSON object
   */
  public static Json parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == JsonToken.START_OBJECT
          && read(parser) instanceof Json object
          && parser.nextToken() == null) {
        return object;
      }
      throw new IllegalArgumentException("expected one JSON object, {...}");
    } catch (JsonParseException e) {
      var at = e.getLocation();
      throw new IllegalArgumentException(
          "line " + at.getLineNr() + ", column " + at.getColumnNr() + ": " + e.getOriginalMessage(),
          e);
    } catch (IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  public Json put(String key, @Nullable Object value) {
    fields.put(key, value);
    return this;
  }

  public Json putAll(Json other) {
    fields.putAll(other.fields);
    return this;
  }

  public List<String> keys() {
    return List.copyOf(fields.keySet());
  }

  public @Nullable Object get(String key) {
    return fields.get(key);
  }

  /** Returns whether the key has a value other than null. */
  public boolean has(String key) {
    return fields.get(key) != null;
  }

  public String text(String key) {
    return as(String.class, key, get(key));
  }

  public boolean flag(String key) {
    return as(Boolean.class, key, get(key));
  }

  public Number number(String key) {
    return as(Number.class, key, get(key));
  }

  /** Returns a number, or NaN for null. */
  public double real(String key) {
    return has(key) ? number(key).doubleValue() : Double.NaN;
  }

  public Json object(String key) {
    return as(Json.class, key, get(key));
  }

  /** Returns a list whose items are all of one type, such as String, Number or Json. */
  public <T> List<T> list(String key, Class<T> type) {
    return list(key, type, item -> item);
  }

  public <T, R> List<R> list(String key, Class<T> type, Function<T, R> convert) {
    List<R> items = new ArrayList<>();
    for (Object item : as(List.class, key, get(key))) {
      items.add(convert.apply(as(type, key, item)));
    }
    return items;
  }

  /** Returns an object whose values are all strings. */
  public Map<String, String> texts(String key) {
    Json object = object(key);
    Map<String, String> texts = new LinkedHashMap<>();
    object.keys().forEach(name -> texts.put(name, object.text(name)));
    return texts;
  }

  /** Returns the object on one line. */
  @Override
  public String toString() {
    return format(false);
  }

  /** Returns the object laid out for people, with a final line break. */
  public String indented() {
    return format(true) + "\n";
  }

  private String format(boolean indented) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      if (indented) {
        Separators separators =
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER);
        out.setPrettyPrinter(
            new DefaultPrettyPrinter(separators)
                .withObjectIndenter(new DefaultIndenter("  ", "\n")));
      }
      write(out, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static <T> T as(Class<T> type, String key, @Nullable Object value) {
    if (value == null || !type.isInstance(value)) {
      throw new IllegalArgumentException("\"" + key + "\" is missing or has the wrong type");
    }
    return type.cast(value);
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Json object) {
      write(out, object.fields);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(String.valueOf(entry.getKey()));
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof double[] numbers) {
      write(out, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
      out.writeNull();
    } else {
      out.writeObject(value);
    }
  }

  private static @Nullable Object read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Json object = new Json();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String key = parser.currentName();
          parser.nextToken();
          object.put(key, read(parser));
        }
        yield object;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser));
        }
        yield items;
      }
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }
}
