/** One exact chain over an Apache Spark cluster. */
@NullMarked
package dev.covlda.spark;

import org.jspecify.annotations.NullMarked;
