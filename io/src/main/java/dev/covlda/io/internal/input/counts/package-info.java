/** One reader for each format of counts. */
@NullMarked
package dev.covlda.io.internal.input.counts;

import org.jspecify.annotations.NullMarked;
