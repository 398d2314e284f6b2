/** A run's checkpoints and spools, in files. */
@NullMarked
package dev.covlda.io.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
