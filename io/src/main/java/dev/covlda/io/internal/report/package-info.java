/** report.html: the data of each section, and the page that draws them. */
@NullMarked
package dev.covlda.io.internal.report;

import org.jspecify.annotations.NullMarked;
