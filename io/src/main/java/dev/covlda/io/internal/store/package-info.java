/** Stored fits: fit.h5, the record of a run, and the folder of its checkpoints. */
@NullMarked
package dev.covlda.io.internal.store;

import org.jspecify.annotations.NullMarked;
