/** Warnings and their remedies as data, worded on demand for the command or for the builder. */
@NullMarked
package dev.covlda.internal.advice;

import org.jspecify.annotations.NullMarked;
