package dev.covlda.text.internal;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.text.internal.JsonRecords.Entry;
import dev.covlda.text.internal.JsonRecords.Field;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * JSON with a record for each document. Any record may bring a new field, so the file is read once
 * for the fields' names and once for their values.
 */
final class JsonDocuments implements Documents {
  private final Source source;
  private final @Nullable String within;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> inLists = new LinkedHashSet<>();
  private final LongArrayList lines = new LongArrayList();
  private final List<String> textFields;

  /** The file's only value, if that is an object: it may wrap the documents, rather than be one. */
  private @Nullable Entry sole;

  JsonDocuments(Source source, List<String> columns, @Nullable String within) {
    this.source = source;
    this.within = within;
    JsonRecords.forEach(source, within, this::survey);
    if (names.isEmpty()) {
      throw source.error("there are no documents.");
    }
    List<String> known = List.copyOf(names);
    List<String> wanted = columns.isEmpty() ? List.of(JsonRecords.TEXT) : columns;
    if (sole != null) {
      requireOneDocument(sole, wanted);
    }
    if (columns.isEmpty() && Names.indexOf(known, JsonRecords.TEXT) < 0) {
      throw source.error(
          "name the field of text with --column. The fields are " + Names.some(known, 20) + ".");
    }
    textFields =
        wanted.stream()
            .map(name -> known.get(Names.require(known, name, source.toString())))
            .distinct()
            .toList();
    if (columns.isEmpty()) {
      source.note("took the text from the field " + Names.some(textFields) + ".");
    }
  }

  private void survey(Entry entry) {
    lines.add(entry.line());
    entry
        .fields()
        .forEach(
            (name, field) -> {
              names.add(name);
              if (field.list() != null) {
                inLists.add(name);
              }
            });
    if (names.size() > JsonRecords.MOST_FIELDS) {
      throw JsonRecords.tooManyFields(source, entry.line());
    }
    sole = lines.size() == 1 && !entry.listed() ? entry : null;
  }

  private void requireOneDocument(Entry entry, List<String> wanted) {
    List<String> known = List.copyOf(names);
    if (wanted.stream()
        .map(name -> Names.indexOf(known, name))
        .allMatch(place -> place >= 0 && !inLists.contains(known.get(place)))) {
      return;
    }
    List<String> lists =
        entry.fields().values().stream()
            .map(Field::list)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    throw source.error(
        lists.isEmpty()
            ? ("the file is one object, with the fields " + Names.some(known) + ". A list of")
                + " documents is needed, as pandas writes with to_json(orient=\"records\")."
            : ("the file is one object, with lists in " + Names.some(lists) + ". Name the list")
                + " of documents with --records.");
  }

  @Override
  public Labels read(Consumer<List<String>> action) {
    Map<String, List<String>> others = new LinkedHashMap<>();
    names.stream()
        .filter(name -> !name.isEmpty() && !textFields.contains(name) && !inLists.contains(name))
        .forEach(name -> others.put(name, new ArrayList<>()));
    JsonRecords.forEach(
        source,
        within,
        entry -> {
          action.accept(
              textFields.stream()
                  .map(name -> text(entry, name))
                  .filter(text -> !Cells.isMissing(text))
                  .toList());
          others.forEach((name, values) -> values.add(Cells.clean(text(entry, name))));
        });
    List<String> left = inLists.stream().filter(name -> !textFields.contains(name)).toList();
    if (!left.isEmpty()) {
      source.note("left out the fields that hold lists: " + Names.some(left) + ".");
    }
    String id = idField(others);
    List<String> ids = id == null ? null : others.remove(id);
    if (id == null || ids == null) {
      return new Labels(Names.numbered(1, lines.size()), others);
    }
    requireIds(id, ids);
    return new Labels(ids, others);
  }

  /** A list may be of words or of paragraphs, and a space suits both. */
  private static String text(Entry entry, String name) {
    Field field = entry.fields().get(name);
    return field == null ? "" : String.join(" ", field.values());
  }

  private @Nullable String idField(Map<String, List<String>> others) {
    String chosen = source.reading().settings().idColumn;
    List<String> known = List.copyOf(others.keySet());
    if (chosen != null) {
      return chosen.equals(InputSettings.NO_COLUMN)
          ? null
          : known.get(Names.require(known, chosen, source.toString()));
    }
    int plain = Names.indexOf(known, "id");
    return plain >= 0
        ? known.get(plain)
        : others.entrySet().stream()
            .filter(field -> Cells.isIdName(field.getKey()) && !field.getValue().contains(""))
            .filter(field -> Names.repeated(field.getValue()).isEmpty())
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(null);
  }

  private void requireIds(String field, List<String> ids) {
    Map<String, Integer> first = Names.places(ids);
    for (int document = 0; document < ids.size(); document++) {
      String id = ids.get(document);
      int earlier = first.getOrDefault(id, document);
      if (id.isEmpty() || earlier != document) {
        throw source.error(
            lines.getLong(document),
            ("the " + Names.quote(field) + " of document " + (document + 1))
                + (id.isEmpty()
                    ? " is missing"
                    : ", " + Names.quote(id) + ", is also that of document " + (earlier + 1))
                + ". Give each its own, or number them with --id-column none.");
      }
    }
  }

  @Override
  public Source source() {
    return source;
  }
}
