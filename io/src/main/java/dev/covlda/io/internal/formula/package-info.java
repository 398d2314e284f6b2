/** R-style model formulas and the design matrices that they describe. */
@NullMarked
package dev.covlda.io.internal.formula;

import org.jspecify.annotations.NullMarked;
