package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The report of Kraken or Bracken: a clade's reads, its rank and its name, with no header. */
final class KrakenReport implements Convention {
  private static final List<String> PLAIN =
      List.of("percent", "clade_reads", "own_reads", "rank", "taxid", "name");
  private static final List<String> WITH_MINIMIZERS =
      List.of(
          "percent",
          "clade_reads",
          "own_reads",
          "minimizers",
          "distinct_minimizers",
          "rank",
          "taxid",
          "name");
  private static final Pattern RANK = Pattern.compile("[URDKPCOFGS]\\d*|-");

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> first = table.header();
    List<String> names = first.size() == PLAIN.size() ? PLAIN : WITH_MINIMIZERS;
    int rank = names.indexOf("rank");
    if (first.size() != names.size()
        || !Numbers.isNumber(first.get(0))
        || !RANK.matcher(first.get(rank)).matches()
        || !table.sample().stream()
            .allMatch(row -> row.digits(1) >= 0 && RANK.matcher(row.text(rank)).matches())) {
      return null;
    }
    Reading reading = table.source().reading();
    reading.heed("--rank");
    String chosen =
        Objects.requireNonNullElse(reading.settings().rank, InputSettings.Rank.SPECIES).name();
    Roles roles =
        new Roles("a Kraken report", Roles.Shape.ONE_SAMPLE).withId(names.indexOf("name"));
    roles.hasHeader = false;
    roles.header = names;
    roles.count = names.indexOf("clade_reads");
    roles.skips.add(
        new Roles.Skip(
            row -> !row.text(rank).equals(chosen.substring(0, 1)),
            "not of the rank " + chosen.toLowerCase(Locale.ROOT) + " (--rank chooses another)"));
    return roles;
  }
}
