/** A fast search for the modes of the posterior, from which trial starts begin. */
@NullMarked
package dev.covlda.internal.search;

import org.jspecify.annotations.NullMarked;
