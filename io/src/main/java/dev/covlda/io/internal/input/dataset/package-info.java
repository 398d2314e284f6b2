/** The reader that every command calls: files to counts, covariates and a design. */
@NullMarked
package dev.covlda.io.internal.input.dataset;

import org.jspecify.annotations.NullMarked;
