package dev.covlda.internal.simulate;

/** Where a unit of a survey lies: its site, counted from 0, and its position in metres. */
public record Place(int site, double east, double north) {
  public String siteName() {
    return "s" + (site + 1);
  }
}
