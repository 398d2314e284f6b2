/** The commands: parse, call, print. */
@NullMarked
package dev.covlda.cli.internal;

import org.jspecify.annotations.NullMarked;
