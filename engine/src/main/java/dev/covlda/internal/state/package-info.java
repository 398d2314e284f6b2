/** What a chain holds, and what its moves may ask of it. */
@NullMarked
package dev.covlda.internal.state;

import org.jspecify.annotations.NullMarked;
