/** A whole fit: planning, the search for the number of clusters, and pooling. */
@NullMarked
package dev.covlda.internal.fit;

import org.jspecify.annotations.NullMarked;
