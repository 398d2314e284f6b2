/** Covariates: their ids, their join to the counts, and the types of their columns. */
@NullMarked
package dev.covlda.io.internal.input.covariates;

import org.jspecify.annotations.NullMarked;
