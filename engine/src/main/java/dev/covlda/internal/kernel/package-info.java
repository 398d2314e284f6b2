/**
 * The hot loops, each as a vector and a scalar twin. Only this package uses the Vector API.
 *
 * <p>Vector code is very slow until it is compiled, and slow to compile. So the launcher has the
 * classes named {@code Vector*} compiled early and once, never inlined into their callers. Keep
 * whole loops in those classes, and what a loop calls for each element outside them.
 */
@NullMarked
package dev.covlda.internal.kernel;

import org.jspecify.annotations.NullMarked;
