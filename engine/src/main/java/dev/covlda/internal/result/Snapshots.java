package dev.covlda.internal.result;

/** Draws of a large parameter, kept at the same few draws of every chain. */
public interface Snapshots<A> {
  /** Returns how many each chain has. */
  int length();

  /** Returns the draw in {@link Draws} that a snapshot belongs to. */
  int draw(int snapshot);

  /** Returns a snapshot in a new array. */
  A read(int chain, int snapshot);
}
