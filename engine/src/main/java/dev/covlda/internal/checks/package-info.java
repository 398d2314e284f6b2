/** Checks of whether a fitted model suits its data, each with the remedy for a failure. */
@NullMarked
package dev.covlda.internal.checks;

import org.jspecify.annotations.NullMarked;
