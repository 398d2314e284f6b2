package dev.covlda.internal.settings;

import dev.covlda.Design;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The prior variance of the coefficients: one for all, and others for some terms.
 *
 * @param learnt whether the slopes that have no variance of their own share one that is learnt
 */
public record PriorVariances(double common, boolean learnt, Map<String, Double> byTerm) {
  static final PriorVariances PAPER = new PriorVariances(10, false, Map.of());
  static final PriorVariances LEARNT = new PriorVariances(10, true, Map.of());

  static final Form<PriorVariances> FORM =
      new Form<>() {
        @Override
        public String label() {
          return "auto|[TERM=]X";
        }

        @Override
        public PriorVariances parse(List<String> texts, PriorVariances usual) {
          PriorVariances value = usual;
          for (String text : texts) {
            value = value.with(text);
          }
          return value;
        }

        @Override
        public Object plain(PriorVariances value) {
          List<Object> items = new ArrayList<>(List.of(value.learnt ? Forms.AUTO : value.common));
          value.byTerm.forEach((term, variance) -> items.add(term + "=" + variance));
          return items;
        }

        @Override
        public boolean repeatable() {
          return true;
        }
      };

  private PriorVariances with(String text) {
    if (text.strip().equalsIgnoreCase(Forms.AUTO)) {
      return new PriorVariances(LEARNT.common, true, byTerm);
    }
    // A term such as I(year >= 2020) has an equals sign of its own.
    int split = text.lastIndexOf('=');
    double variance = Forms.number(text.substring(split + 1), "auto, TERM=number or a number");
    if (split < 0) {
      return new PriorVariances(checked(variance), false, byTerm);
    }
    String term = text.substring(0, split).strip();
    Map<String, Double> terms = new TreeMap<>(byTerm);
    try {
      terms.put(term, checked(variance));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("of " + term + " " + e.getMessage(), e);
    }
    return new PriorVariances(common, learnt, Collections.unmodifiableMap(terms));
  }

  private static double checked(double variance) {
    return Forms.within(variance, 1e-12, 1e12);
  }

  public boolean learns(String term) {
    return learnt && !term.equals(Design.INTERCEPT) && !byTerm.containsKey(term.strip());
  }

  /** Returns a term's variance, or where that is learnt its first value. */
  public double of(String term) {
    return learns(term) ? 1 : byTerm.getOrDefault(term.strip(), common);
  }
}
