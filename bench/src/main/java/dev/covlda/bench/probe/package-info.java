/** Processes that time a sampler in bursts, on request. */
@NullMarked
package dev.covlda.bench.probe;

import org.jspecify.annotations.NullMarked;
