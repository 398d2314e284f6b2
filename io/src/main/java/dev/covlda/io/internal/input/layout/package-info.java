/** Tables as counts: wide, long, one basket on each line, or one file for each sample. */
@NullMarked
package dev.covlda.io.internal.input.layout;

import org.jspecify.annotations.NullMarked;
