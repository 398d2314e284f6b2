package dev.covlda.bench.probe;

import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * A probe's side of the protocol: for each line break on standard input it samples briefly and
 * prints the seconds per iteration, or per effective draw. It ends when the input does.
 */
final class Bursts {
  static final long NANOS = 200_000_000;

  private Bursts() {}

  /** Waits for a request, and returns false if there will be none. */
  static boolean awaitRequest() {
    try {
      return System.in.read() >= 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void answer(long nanos, double steps) {
    System.out.println(nanos * 1e-9 / steps);
    System.out.flush();
  }
}
