/** Reading tables, and fitting, saving, predicting and simulating as the command does. */
@NullMarked
package dev.covlda.io;

import org.jspecify.annotations.NullMarked;
