package dev.covlda;

import java.util.AbstractList;
import java.util.Objects;
import java.util.RandomAccess;

/** The names "1", "2" and so on, made when asked for. */
final class NumberedNames extends AbstractList<String> implements RandomAccess {
  private final int size;

  NumberedNames(int size) {
    this.size = size;
  }

  @Override
  public String get(int index) {
    return Integer.toString(Objects.checkIndex(index, size) + 1);
  }

  @Override
  public int size() {
    return size;
  }
}
