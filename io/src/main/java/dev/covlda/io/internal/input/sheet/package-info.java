/** Workbooks and Parquet files, as rows of cells that are spelt as a CSV file would have them. */
@NullMarked
package dev.covlda.io.internal.input.sheet;

import org.jspecify.annotations.NullMarked;
