/** Counts as they are gathered, whatever their format: cells, names and bookkeeping. */
@NullMarked
package dev.covlda.io.internal.input.counts;

import org.jspecify.annotations.NullMarked;
