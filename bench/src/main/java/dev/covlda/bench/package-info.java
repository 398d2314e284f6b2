/** The benchmark command: JMH, side-by-side comparisons and the regression guard. */
@NullMarked
package dev.covlda.bench;

import org.jspecify.annotations.NullMarked;
