/** The entry point of the covlda command. */
@NullMarked
package dev.covlda.cli;

import org.jspecify.annotations.NullMarked;
