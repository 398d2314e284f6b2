package dev.covlda.internal.state;

import java.io.Serializable;

/**
 * The orders for one allocation.
 *
 * @param key the parent of the blocks' random streams
 * @param first whether there are no abundances yet, so that all rates are equal
 */
public record SweepRequest(long key, boolean first, Stage stage) implements Serializable {}
