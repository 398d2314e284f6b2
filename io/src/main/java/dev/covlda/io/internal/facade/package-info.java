/** How the commands reach what a public class holds, which users cannot. */
@NullMarked
package dev.covlda.io.internal.facade;

import org.jspecify.annotations.NullMarked;
