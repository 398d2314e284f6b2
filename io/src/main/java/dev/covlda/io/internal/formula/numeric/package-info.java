/** The numerical work behind formulas: bases, ranks, and sums over units that may be elsewhere. */
@NullMarked
package dev.covlda.io.internal.formula.numeric;

import org.jspecify.annotations.NullMarked;
