/** Whether the chains can be trusted. */
@NullMarked
package dev.covlda.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
