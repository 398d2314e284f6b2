/** Data drawn from the model, and studies of how well a fit recovers their truth. */
@NullMarked
package dev.covlda.internal.simulate;

import org.jspecify.annotations.NullMarked;
