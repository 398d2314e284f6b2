package dev.covlda.spark.internal.cluster;

import java.io.Serializable;

/** Joins two results, in an order that Spark chooses. It may change and return the first. */
public interface Merge<T> extends Serializable {
  T of(T one, T other);
}
