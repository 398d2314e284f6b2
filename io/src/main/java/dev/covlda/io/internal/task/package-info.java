/** The work behind the public classes, and so behind the commands. */
@NullMarked
package dev.covlda.io.internal.task;

import org.jspecify.annotations.NullMarked;
