package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.sheet.Grid;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Covariates as JSON that states each column's kind and levels, for programs to write. */
final class TypedColumns {
  private static final String KEY = "covlda_columns";
  private static final Pattern START = Pattern.compile("\\s*\\{\\s*\"" + KEY + "\"");

  /** The heap that a character takes, as text and then as parsed values. */
  private static final int BYTES_PER_CHARACTER = 16;

  private final List<String> names = new ArrayList<>();
  private final List<List<?>> values = new ArrayList<>();
  private final Map<Integer, Declared> declared = new HashMap<>();

  private TypedColumns() {}

  static boolean recognise(Source source) {
    return source.kind() == Source.Kind.TEXT && START.matcher(source.head(2)).lookingAt();
  }

  static Table open(Source source) {
    TypedColumns columns = new TypedColumns();
    try {
      Json json = Json.parse(whole(source));
      if (json.number(KEY).doubleValue() != 1) {
        throw source.error("it is in a format of a later covlda. Use that version.");
      }
      json.list("columns", Json.class).forEach(columns::add);
    } catch (IllegalArgumentException e) {
      throw source.error(e.getMessage() + ".");
    }
    int rows = columns.values.isEmpty() ? 0 : columns.values.get(0).size();
    Iterator<Grid.Line> lines = IntStream.rangeClosed(0, rows).mapToObj(columns::line).iterator();
    return Table.ofColumns(source, () -> lines.hasNext() ? lines.next() : null, columns.declared);
  }

  private static String whole(Source source) {
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[1 << 16];
    try (Reader reader = source.text()) {
      for (int read = reader.read(buffer); read >= 0; read = reader.read(buffer)) {
        text.append(buffer, 0, read);
        Limits.requireMemory((long) BYTES_PER_CHARACTER * text.length(), source.toString());
      }
    } catch (IOException e) {
      throw source.failure(e);
    }
    return text.toString();
  }

  private void add(Json column) {
    String name = column.text("name");
    try {
      if (!(column.get("values") instanceof List<?> cells)
          || cells.stream().anyMatch(cell -> cell instanceof List || cell instanceof Json)) {
        throw new IllegalArgumentException("\"values\" must be a list of texts, numbers and nulls");
      } else if (!values.isEmpty() && cells.size() != values.get(0).size()) {
        throw new IllegalArgumentException("it must have as many values as the first column");
      }
      Declared declaration = declaration(column);
      if (declaration.factor() != null) {
        requireAmong(declaration.factor().levels(), cells);
      }
      declared.put(names.size(), declaration);
      names.add(name);
      values.add(cells);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("column " + Names.quote(name) + ": " + e.getMessage(), e);
    }
  }

  private static void requireAmong(List<String> levels, List<?> cells) {
    Set<String> known = Set.copyOf(levels);
    for (int row = 0; row < cells.size(); row++) {
      String value = Cells.clean(Objects.toString(cells.get(row), ""));
      if (!value.isEmpty() && !known.contains(value)) {
        throw new IllegalArgumentException(
            "value "
                + (row + 1)
                + ", "
                + Names.quote(value)
                + ", is not among its levels. Add it to them");
      }
    }
  }

  private static Declared declaration(Json column) {
    return switch (column.text("kind")) {
      case "number" -> new Declared(Column.Kind.NUMBER, Set.of());
      case "date" -> new Declared(Column.Kind.DATE, Set.of());
      case "text" -> Declared.LEVELS;
      case "factor" -> {
        column.put("levels", column.list("levels", String.class, Cells::clean));
        yield new Declared(Column.Kind.TEXT, Set.of(), DeclaredFactor.fromJson(column));
      }
      default ->
          throw new IllegalArgumentException("the kind must be number, date, text or factor");
    };
  }

  private Grid.Line line(int row) {
    return new Grid.Line(
        row,
        row == 0
            ? names
            : values.stream()
                .map(cells -> cells.get(row - 1))
                .map(cell -> cell == null ? "" : cell.toString())
                .toList());
  }
}
