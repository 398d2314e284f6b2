/** JMH benchmarks. */
@NullMarked
package dev.covlda.bench.jmh;

import org.jspecify.annotations.NullMarked;
