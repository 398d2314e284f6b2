/** Groups of flags that commands share. */
@NullMarked
package dev.covlda.cli.internal.options;

import org.jspecify.annotations.NullMarked;
