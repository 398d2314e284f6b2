package dev.covlda;

/**
 * How far a fit has come.
 *
 * @param phase what it is doing, in words such as "warm-up" or "sampling"
 * @param done the iterations finished, over all phases and chains
 * @param total the iterations planned, which grows when a fit decides to run longer
 */
public record Progress(String phase, long done, long total) {}
