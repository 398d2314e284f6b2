/** What a fit says about other covariate values, new units and held-out tokens. */
@NullMarked
package dev.covlda.internal.predict;

import org.jspecify.annotations.NullMarked;
