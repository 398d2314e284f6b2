package dev.covlda.spark.internal.chain;

import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.Serializable;

/**
 * What all chains of a fit share.
 *
 * @param id names the fit among those that an executor serves
 * @param arithmetic the description of the driver's kernels, which every executor must match
 */
record Site(String id, SharedFolder table, SharedFolder states, int partitions, String arithmetic)
    implements Serializable {}
