/** The data as the sampler reads them, and the linear predictor. */
@NullMarked
package dev.covlda.internal.layout;

import org.jspecify.annotations.NullMarked;
