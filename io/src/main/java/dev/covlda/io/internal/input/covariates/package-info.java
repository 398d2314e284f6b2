/** Columns of covariates as text, their ids and their types. */
@NullMarked
package dev.covlda.io.internal.input.covariates;

import org.jspecify.annotations.NullMarked;
