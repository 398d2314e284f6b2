/** One chain: its moves, its purposes, and the driver that steps and saves it. */
@NullMarked
package dev.covlda.internal.run;

import org.jspecify.annotations.NullMarked;
