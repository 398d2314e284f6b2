/** What the commands print. */
@NullMarked
package dev.covlda.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
