/** Counts and covariates, from DataFrames to partitions. */
@NullMarked
package dev.covlda.spark.internal.input;

import org.jspecify.annotations.NullMarked;
