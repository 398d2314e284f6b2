/** Fits on disk: checkpoints, spools and fit.h5. */
@NullMarked
package dev.covlda.io.internal.store;

import org.jspecify.annotations.NullMarked;
