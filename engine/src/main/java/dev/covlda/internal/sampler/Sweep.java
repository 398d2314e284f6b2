package dev.covlda.internal.sampler;

import java.io.Serializable;

/**
 * The orders for one allocation.
 *
 * @param key the parent of the blocks' random streams
 * @param first whether there are no abundances yet, so that all rates are equal
 */
public record Sweep(long key, boolean first, Stage stage) implements Serializable {}
