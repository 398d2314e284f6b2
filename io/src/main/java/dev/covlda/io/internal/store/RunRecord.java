package dev.covlda.io.internal.store;

import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a fit came from.
 *
 * @param command the arguments of the command that last wrote it
 * @param inputs the counts file and the reading flags, under the flags' names
 * @param chainId the one chain that this folder holds, from 1, or null when it holds all
 * @param checksums the SHA-256 of each input file, by its role
 * @param fingerprints hashes of the data as understood, by the part's name in words
 * @param notes what reading the input assumed or left out
 */
public record RunRecord(
    List<String> command,
    Json inputs,
    Settings settings,
    double level,
    @Nullable Integer chainId,
    Map<String, String> versions,
    Map<String, String> checksums,
    Map<String, String> fingerprints,
    List<String> notes) {

  /** The key among the inputs of the two columns that hold positions, with a comma between. */
  public static final String COORDINATES = "coordinates";

  /** Describes a run of this process. */
  public static RunRecord of(
      List<String> command,
      Json inputs,
      Settings settings,
      double level,
      @Nullable Integer chainId,
      Dataset data) {
    return new RunRecord(
        command,
        inputs,
        settings,
        level,
        chainId,
        Versions.current(),
        new TreeMap<>(data.checksums()),
        Fingerprints.of(data.counts(), data.design()),
        data.notes());
  }

  /** Returns the columns that --coordinates named, or none. */
  List<String> coordinates() {
    return inputs.has(COORDINATES) ? List.of(inputs.text(COORDINATES).split(",")) : List.of();
  }

  /** Returns the record of a merge of this run's parts. */
  public RunRecord merged(List<String> mergeCommand, double mergedLevel, List<String> moreNotes) {
    List<String> all = new ArrayList<>(notes);
    all.addAll(moreNotes);
    return new RunRecord(
        mergeCommand, inputs, settings, mergedLevel, null, versions, checksums, fingerprints, all);
  }

  /** Returns, in words, how this run's data and settings differ from an earlier one's. */
  public List<String> changesSince(RunRecord before) {
    List<String> changes = new ArrayList<>(SettingsJson.changes(before.settings, settings));
    List<String> parts = differing(before.fingerprints, fingerprints);
    if (!parts.isEmpty()) {
      List<String> causes = new ArrayList<>();
      differing(before.checksums, checksums).forEach(role -> causes.add("the " + role + " file"));
      differing(flags(before.inputs), flags(inputs)).forEach(flag -> causes.add("--" + flag));
      changes.add(
          "the data differ in their "
              + String.join(" and ", parts)
              + (causes.isEmpty() ? "" : " (changed: " + String.join(", ", causes) + ")"));
    }
    return changes;
  }

  /** Returns whether the same files, read with the same flags, gave an earlier run other data. */
  public boolean readsOtherwiseThan(RunRecord before) {
    return !checksums.isEmpty()
        && checksums.equals(before.checksums)
        && flags(inputs).equals(flags(before.inputs))
        && !fingerprints.equals(before.fingerprints);
  }

  /** Files are told apart by their checksums, so a file that only moved is no cause. */
  private Map<String, String> flags(Json given) {
    Map<String, String> flags = new TreeMap<>();
    given.keys().forEach(key -> flags.put(key, String.valueOf(given.get(key))));
    flags.keySet().removeAll(checksums.keySet());
    flags.remove(COORDINATES);
    return flags;
  }

  private static List<String> differing(Map<String, String> one, Map<String, String> other) {
    Map<String, String> both = new TreeMap<>(one);
    both.putAll(other);
    return both.keySet().stream()
        .filter(key -> !Objects.equals(one.get(key), other.get(key)))
        .toList();
  }

  /** Returns every flag that decides the results: what {@code fit --settings} reads. */
  public Json flags() {
    Json flags = new Json().putAll(inputs).putAll(SettingsJson.write(settings)).put("level", level);
    return chainId == null ? flags : flags.put("chain-id", chainId);
  }

  String toJson() {
    return new Json()
        .put("command", command)
        .put("inputs", inputs)
        .put("settings", SettingsJson.write(settings))
        .put("level", level)
        .put("chain_id", chainId)
        .put("versions", versions)
        .put("checksums", checksums)
        .put("fingerprints", fingerprints)
        .put("notes", notes)
        .indented();
  }

  static RunRecord fromJson(String text) {
    Json json = Json.parse(text);
    return new RunRecord(
        json.list("command", String.class),
        json.object("inputs"),
        SettingsJson.read(json.object("settings")),
        json.real("level"),
        json.has("chain_id") ? json.number("chain_id").intValue() : null,
        json.texts("versions"),
        json.texts("checksums"),
        json.texts("fingerprints"),
        json.list("notes", String.class));
  }
}
