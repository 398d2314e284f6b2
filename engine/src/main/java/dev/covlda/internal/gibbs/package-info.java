/** The moves of the compositions and the regression, given the allocation. */
@NullMarked
package dev.covlda.internal.gibbs;

import org.jspecify.annotations.NullMarked;
