/** Documents to word counts. */
@NullMarked
package dev.covlda.io.internal.text;

import org.jspecify.annotations.NullMarked;
