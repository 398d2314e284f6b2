/** The move that gives tokens to clusters, and the units of one machine. */
@NullMarked
package dev.covlda.internal.allocate;

import org.jspecify.annotations.NullMarked;
