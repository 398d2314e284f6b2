/** Random variates and small numerical tools. */
@NullMarked
package dev.covlda.internal.math;

import org.jspecify.annotations.NullMarked;
