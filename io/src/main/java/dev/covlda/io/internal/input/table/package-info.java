/** Bytes to rows of cells: compression, encodings, delimiters, headers, numbers and dates. */
@NullMarked
package dev.covlda.io.internal.input.table;

import org.jspecify.annotations.NullMarked;
