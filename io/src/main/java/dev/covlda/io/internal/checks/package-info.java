/** Which columns the checks after a fit look at, and the formula that would mend it. */
@NullMarked
package dev.covlda.io.internal.checks;

import org.jspecify.annotations.NullMarked;
