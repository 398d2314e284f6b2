/** Data with a known truth, drawn from the model or from departures from it. */
@NullMarked
package dev.covlda.internal.simulate;

import org.jspecify.annotations.NullMarked;
