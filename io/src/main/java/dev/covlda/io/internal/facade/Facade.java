package dev.covlda.io.internal.facade;

/**
 * The base of a public class that has more inside than it promises. It gives that class no member.
 */
public abstract class Facade<T> {
  final T inside;

  protected Facade(T inside) {
    this.inside = inside;
  }
}
