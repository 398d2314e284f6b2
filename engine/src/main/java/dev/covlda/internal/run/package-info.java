/** Runs a fit: its phases, chains, checkpoints and progress. */
@NullMarked
package dev.covlda.internal.run;

import org.jspecify.annotations.NullMarked;
