/** The Hamiltonian move. */
@NullMarked
package dev.covlda.internal.hamiltonian;

import org.jspecify.annotations.NullMarked;
