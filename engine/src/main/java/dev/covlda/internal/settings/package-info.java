/** Every setting of a fit, each declared once. */
@NullMarked
package dev.covlda.internal.settings;

import org.jspecify.annotations.NullMarked;
