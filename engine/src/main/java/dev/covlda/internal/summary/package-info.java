/** The tables and warnings that describe a fit. */
@NullMarked
package dev.covlda.internal.summary;

import org.jspecify.annotations.NullMarked;
