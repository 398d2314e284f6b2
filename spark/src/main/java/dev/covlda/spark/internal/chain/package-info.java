/** The units' side of a chain, on executors. */
@NullMarked
package dev.covlda.spark.internal.chain;

import org.jspecify.annotations.NullMarked;
