/** Jobs, rounds and the files that machines share. */
@NullMarked
package dev.covlda.spark.internal.cluster;

import org.jspecify.annotations.NullMarked;
