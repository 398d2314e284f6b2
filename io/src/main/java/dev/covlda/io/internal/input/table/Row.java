package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The cells of one row in one reused buffer, so that a count is read without making a string. */
public final class Row {
  private final Source source;
  private char[] chars = new char[256];
  private int[] bounds = new int[32];
  private int size;
  private long line;

  Row(Source source) {
    this.source = source;
  }

  void start(long newLine) {
    line = newLine;
    size = 0;
  }

  void add(char[] buffer, int offset, int length) {
    int from = bounds[size];
    if (from + length > chars.length || size + 1 == bounds.length || length > Limits.FIELD_LENGTH) {
      grow(from, length);
    }
    if (length == 1) {
      chars[from] = buffer[offset];
    } else {
      System.arraycopy(buffer, offset, chars, from, length);
    }
    bounds[++size] = from + length;
  }

  void add(String text) {
    add(text.toCharArray(), 0, text.length());
  }

  private void grow(int used, int length) {
    String place = source + ", line " + line;
    Limits.require(length, Limits.FIELD_LENGTH, place, "characters in one cell");
    Limits.require((long) used + length, Limits.ROW_LENGTH, place, "characters in one row");
    Limits.require(size + 1L, Limits.ROW_WIDTH, place, "cells in one row");
    if (used + length > chars.length) {
      chars = Arrays.copyOf(chars, Math.min(2 * (used + length), Limits.ROW_LENGTH));
    }
    if (size + 1 == bounds.length) {
      bounds = Arrays.copyOf(bounds, Math.min(2 * bounds.length, Limits.ROW_WIDTH + 1));
    }
  }

  Row copy() {
    Row copy = new Row(source);
    copy.chars = Arrays.copyOf(chars, bounds[size]);
    copy.bounds = Arrays.copyOf(bounds, size + 1);
    copy.size = size;
    copy.line = line;
    return copy;
  }

  /** Returns the line of the file, or row of the sheet, on which this row starts. */
  public long line() {
    return line;
  }

  /** Returns the number of cells, blank ones included. */
  public int size() {
    return size;
  }

  /** Returns a cell as it was written. Cells past the end are empty. */
  public String raw(int cell) {
    return cell < size ? new String(chars, bounds[cell], bounds[cell + 1] - bounds[cell]) : "";
  }

  /** Returns a cell after {@link Cells#clean}. */
  public String text(int cell) {
    return Cells.clean(raw(cell));
  }

  /** Returns all cells after {@link Cells#clean}. */
  public List<String> texts() {
    return IntStream.range(0, size).mapToObj(this::text).toList();
  }

  /** Returns whether a cell has nothing but padding. */
  public boolean isBlank(int cell) {
    if (cell < size) {
      for (int i = bounds[cell]; i < bounds[cell + 1]; i++) {
        if (!Cells.isPadding(chars[i])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the value of up to nine plain digits, with or without ".0" after them; else -1. */
  public int digits(int cell) {
    if (cell >= size) {
      return -1;
    }
    int from = bounds[cell];
    int to = bounds[cell + 1];
    if (to - from > 2 && chars[to - 2] == '.' && chars[to - 1] == '0') {
      to -= 2;
    }
    if (to == from || to - from > 9) {
      return -1;
    }
    int value = 0;
    for (int i = from; i < to; i++) {
      int digit = chars[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  /** Returns a cell of up to nine ASCII characters as one number that no other cell has; else 0. */
  public long packed(int cell) {
    if (cell >= size || bounds[cell + 1] - bounds[cell] > 9) {
      return 0;
    }
    long packed = 0;
    for (int i = bounds[cell]; i < bounds[cell + 1]; i++) {
      if (chars[i] == 0 || chars[i] >= 0x80) {
        return 0;
      }
      packed = packed << 7 | chars[i];
    }
    return packed;
  }

  /** Returns whether a cell starts with the character. */
  public boolean startsWith(int cell, char first) {
    return cell < size && bounds[cell] < bounds[cell + 1] && chars[bounds[cell]] == first;
  }

  boolean endsWith(char last) {
    return bounds[size] > 0 && chars[bounds[size] - 1] == last;
  }

  /** Returns whether a cell was written exactly as the text. */
  public boolean is(int cell, String text) {
    if (cell >= size || bounds[cell + 1] - bounds[cell] != text.length()) {
      return false;
    }
    for (int i = text.length() - 1; i >= 0; i--) {
      if (chars[bounds[cell] + i] != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the number of cells up to the last that is not blank. */
  public int extent() {
    int extent = size;
    while (extent > 0 && isBlank(extent - 1)) {
      extent--;
    }
    return extent;
  }

  /** Returns the number of cells that are not blank. */
  int filled() {
    int filled = 0;
    for (int cell = 0; cell < size; cell++) {
      filled += isBlank(cell) ? 0 : 1;
    }
    return filled;
  }

  /** Returns a measure of the memory that a copy takes. */
  int weight() {
    return bounds[size] + 2 * size;
  }
}
