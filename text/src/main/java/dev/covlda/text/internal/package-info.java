/** Documents to word counts. */
@NullMarked
package dev.covlda.text.internal;

import org.jspecify.annotations.NullMarked;
