/** What the tools of each field write, and which of their columns and rows are counts. */
@NullMarked
package dev.covlda.io.internal.input.convention;

import org.jspecify.annotations.NullMarked;
