package dev.covlda.io.internal.input.dataset;

import dev.covlda.Counts;
import java.util.List;

/**
 * Counts read for use with an earlier fit.
 *
 * @param namedUnits whether the files named the units; if not, they are known by their order
 * @param namedCategories whether the files named the categories; if not, they are known by their
 *     order
 */
public record CountsFile(
    Counts counts, boolean namedUnits, boolean namedCategories, List<String> notes) {}
