package dev.covlda.internal.result;

import java.util.Objects;

/**
 * Draws of a large variable, kept at the same few draws of every chain. {@code A} is {@code int[]}
 * for counts, and else {@code float[]}.
 */
public interface Snapshots<A> {
  DrawVariable variable();

  /** Returns how many each chain has, which may be none. */
  int length();

  /** Returns the draw in {@link Draws} that a snapshot belongs to. */
  int draw(int snapshot);

  /** Returns a snapshot in a new array. */
  A read(int chain, int snapshot);

  /** Reads one snapshot. */
  interface Loader<A> {
    A read(int chain, int snapshot);
  }

  /** Returns snapshots that were taken at these draws. */
  static <A> Snapshots<A> of(DrawVariable variable, int[] draws, Loader<A> loader) {
    return new Snapshots<>() {
      @Override
      public DrawVariable variable() {
        return variable;
      }

      @Override
      public int length() {
        return draws.length;
      }

      @Override
      public int draw(int snapshot) {
        return draws[snapshot];
      }

      @Override
      public A read(int chain, int snapshot) {
        return loader.read(chain, Objects.checkIndex(snapshot, draws.length));
      }
    };
  }
}
