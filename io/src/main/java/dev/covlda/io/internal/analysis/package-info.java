/** Effects, predictions, comparisons and simulations, as tables and files. */
@NullMarked
package dev.covlda.io.internal.analysis;

import org.jspecify.annotations.NullMarked;
