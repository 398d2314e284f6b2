package dev.covlda.internal.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The prior variance of the coefficients: one for all, and others for some terms. */
public record PriorVariances(double common, Map<String, Double> byTerm) {
  static final PriorVariances PAPER = new PriorVariances(10, Map.of());

  static final Form<PriorVariances> FORM =
      new Form<>() {
        @Override
        public String label() {
          return "[TERM=]X";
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
          List<Object> items = new ArrayList<>(List.of(value.common));
          value.byTerm.forEach((term, variance) -> items.add(term + "=" + variance));
          return items;
        }

        @Override
        public boolean repeatable() {
          return true;
        }
      };

  private PriorVariances with(String text) {
    // A term such as I(year >= 2020) has an equals sign of its own.
    int split = text.lastIndexOf('=');
    double variance = Forms.number(text.substring(split + 1), "TERM=number or a number");
    if (split < 0) {
      return new PriorVariances(checked(variance), byTerm);
    }
    String term = text.substring(0, split).strip();
    Map<String, Double> terms = new TreeMap<>(byTerm);
    try {
      terms.put(term, checked(variance));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("of " + term + " " + e.getMessage(), e);
    }
    return new PriorVariances(common, Collections.unmodifiableMap(terms));
  }

  private static double checked(double variance) {
    return Forms.within(variance, 1e-12, 1e12);
  }

  public double of(String term) {
    return byTerm.getOrDefault(term.strip(), common);
  }
}
