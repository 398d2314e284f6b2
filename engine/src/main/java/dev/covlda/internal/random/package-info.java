/** The moves of random effects: groups and fields. */
@NullMarked
package dev.covlda.internal.random;

import org.jspecify.annotations.NullMarked;
