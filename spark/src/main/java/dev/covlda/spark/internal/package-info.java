/** A fit on Spark, from flags to files. */
@NullMarked
package dev.covlda.spark.internal;

import org.jspecify.annotations.NullMarked;
