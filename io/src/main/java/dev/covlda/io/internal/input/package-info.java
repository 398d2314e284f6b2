/** The reading layer that every command shares: files to counts, covariates and a design. */
@NullMarked
package dev.covlda.io.internal.input;

import org.jspecify.annotations.NullMarked;
