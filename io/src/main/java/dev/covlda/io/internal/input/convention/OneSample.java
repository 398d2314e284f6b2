package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tool that writes a file of estimated counts for each sample, under a fixed header.
 *
 * @param mark a further column, by which the tool is known
 */
record OneSample(String tool, String category, String mark, String count) implements Convention {
  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> header = table.header();
    if (!header.get(0).equals(category) || !header.contains(mark) || !header.contains(count)) {
      return null;
    }
    Roles roles = new Roles(tool, Roles.Shape.ONE_SAMPLE).withId(0);
    roles.count = header.indexOf(count);
    roles.hasHeader = true;
    roles.estimated = true;
    return roles;
  }
}
