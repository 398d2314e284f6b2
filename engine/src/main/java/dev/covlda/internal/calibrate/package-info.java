/** Studies of how well fits recover the truth of simulated data. */
@NullMarked
package dev.covlda.internal.calibrate;

import org.jspecify.annotations.NullMarked;
