/** LDA with covariates. Start at {@link dev.covlda.CovariateLda}. */
@NullMarked
package dev.covlda;

import org.jspecify.annotations.NullMarked;
