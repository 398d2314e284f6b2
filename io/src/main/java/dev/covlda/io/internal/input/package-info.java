/** The lowest layer of reading: settings, limits, names and typed columns. */
@NullMarked
package dev.covlda.io.internal.input;

import org.jspecify.annotations.NullMarked;
