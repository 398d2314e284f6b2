/** Pieces that all readers and writers share. */
@NullMarked
package dev.covlda.io.internal;

import org.jspecify.annotations.NullMarked;
