package dev.covlda.io.internal.input;

import dev.covlda.io.internal.output.Json;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A column of text that is a factor already, as in a data frame of R or pandas.
 *
 * @param contrasts each term's value at every level, by the ending of the term's name; empty for
 *     the usual contrasts
 */
public record DeclaredFactor(
    List<String> levels, boolean ordered, Map<String, List<Double>> contrasts)
    implements Serializable {
  /** Checks that the levels differ, and that each contrast has a value for each. */
  public DeclaredFactor {
    List<String> repeated = Names.repeated(levels);
    if (!repeated.isEmpty()) {
      throw new IllegalArgumentException("the level " + Names.some(repeated) + " is listed twice");
    }
    for (List<Double> contrast : contrasts.values()) {
      if (contrast.size() != levels.size()) {
        throw new IllegalArgumentException("a contrast needs one number for each level");
      }
    }
  }

  /** Reads the keys that {@link #toJson} writes, of which only the levels are needed. */
  public static DeclaredFactor fromJson(Json json) {
    Map<String, List<Double>> contrasts = new LinkedHashMap<>();
    if (json.has("contrasts")) {
      Json all = json.object("contrasts");
      all.keys()
          .forEach(key -> contrasts.put(key, all.list(key, Number.class, Number::doubleValue)));
    }
    return new DeclaredFactor(
        json.list("levels", String.class), json.has("ordered") && json.flag("ordered"), contrasts);
  }

  public Json toJson() {
    return new Json().put("levels", levels).put("ordered", ordered).put("contrasts", contrasts);
  }
}
