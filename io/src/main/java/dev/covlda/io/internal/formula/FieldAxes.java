package dev.covlda.io.internal.formula;

import dev.covlda.io.internal.input.Column;
import java.util.List;

/**
 * Each unit's position in a field, as the user gave it.
 *
 * @param degrees whether the columns are longitude and latitude, in that order
 */
public record FieldAxes(List<Column> columns, boolean degrees) {
  /** Returns the unit of the field's range; nothing if it is that of the user's coordinates. */
  public String unit() {
    if (degrees) {
      return "km";
    }
    return columns.get(0).kind() == Column.Kind.DATE ? "days" : "";
  }
}
