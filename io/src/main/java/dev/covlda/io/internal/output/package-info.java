/** Writing results: whole files, CSV, JSON and guarded folders. */
@NullMarked
package dev.covlda.io.internal.output;

import org.jspecify.annotations.NullMarked;
