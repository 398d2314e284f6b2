/** The formats of counts that are not tables, and the choice among all formats. */
@NullMarked
package dev.covlda.io.internal.input.formats;

import org.jspecify.annotations.NullMarked;
