/** HDF5 files with named dimensions, streamed in bounded memory. */
@NullMarked
package dev.covlda.io.internal.hdf5;

import org.jspecify.annotations.NullMarked;
