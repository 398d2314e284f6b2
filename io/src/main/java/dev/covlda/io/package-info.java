/** Reading tables and stored fits. */
@NullMarked
package dev.covlda.io;

import org.jspecify.annotations.NullMarked;
