package dev.covlda.io.internal.store;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Hashes of the data as the sampler sees them. Unlike a file's checksum they survive saving the
 * same table again, and they notice a changed filter or formula.
 */
public final class Fingerprints {
  private long hash;

  private Fingerprints() {}

  public static Map<String, String> of(Counts counts, Design design) {
    Fingerprints cells = new Fingerprints();
    cells.add(counts.categories());
    for (int unit = 0; unit < counts.units(); unit++) {
      cells.add(counts.firstCell(unit + 1));
    }
    for (int cell = 0; cell < counts.cells(); cell++) {
      cells.add(((long) counts.category(cell) << Integer.SIZE) | counts.count(cell));
    }
    Fingerprints values = new Fingerprints().add(design.terms());
    for (int unit = 0; unit < design.units(); unit++) {
      values.add(design.offset(unit));
      for (int term = 0; term < design.terms().size(); term++) {
        values.add(design.value(unit, term));
      }
    }
    design.randomTerms().forEach(values::add);
    Fingerprints names = new Fingerprints().add(counts.unitNames()).add(counts.categoryNames());
    return new TreeMap<>(
        Map.of("counts", cells.hex(), "covariates", values.hex(), "names", names.hex()));
  }

  /** A field's labels spell its positions exactly. */
  private void add(RandomTerm term) {
    add(List.of(term.name())).add(term.levels());
    for (int unit = 0; unit < term.units(); unit++) {
      add(term.level(unit));
      add(term.weight(unit));
    }
  }

  private Fingerprints add(List<String> texts) {
    for (String text : texts) {
      add(text.length());
      text.chars().forEach(this::add);
    }
    return this;
  }

  private void add(double value) {
    add(Double.doubleToLongBits(value));
  }

  /** The generator's first output is a one-to-one mix of its seed. */
  private void add(long value) {
    hash = new SplitMix64(hash ^ value).nextLong();
  }

  private String hex() {
    return Long.toHexString(hash);
  }
}
