/** What a fit yields, wherever it is kept. */
@NullMarked
package dev.covlda.internal.result;

import org.jspecify.annotations.NullMarked;
