/** The hot loops, each as a vector and a scalar twin. Only this package uses the Vector API. */
@NullMarked
package dev.covlda.internal.kernel;

import org.jspecify.annotations.NullMarked;
