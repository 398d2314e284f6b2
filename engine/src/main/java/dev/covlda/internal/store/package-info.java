/** Where a run keeps its checkpoints and draws, and how a checkpoint is laid out. */
@NullMarked
package dev.covlda.internal.store;

import org.jspecify.annotations.NullMarked;
