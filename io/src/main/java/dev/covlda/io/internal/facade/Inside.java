package dev.covlda.io.internal.facade;

/**
 * Opens a public object. A command does its work through the public methods, and comes here for
 * what only a command needs: its terminal, its record of the flags, and details to print.
 */
public final class Inside {
  private Inside() {}

  public static <T> T of(Facade<T> facade) {
    return facade.inside;
  }
}
