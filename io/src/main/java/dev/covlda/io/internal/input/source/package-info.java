/** Files as bytes and characters, and the act of reading that opens and closes them. */
@NullMarked
package dev.covlda.io.internal.input.source;

import org.jspecify.annotations.NullMarked;
