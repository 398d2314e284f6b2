/** A fit's folder: claiming it, running in it, and writing every result. */
@NullMarked
package dev.covlda.io.internal.publish;

import org.jspecify.annotations.NullMarked;
