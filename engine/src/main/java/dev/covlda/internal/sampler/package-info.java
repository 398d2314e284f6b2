/** The Markov transitions. Nothing here knows of warm-up lengths, stores or progress. */
@NullMarked
package dev.covlda.internal.sampler;

import org.jspecify.annotations.NullMarked;
