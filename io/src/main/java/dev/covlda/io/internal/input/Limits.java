package dev.covlda.io.internal.input;

import dev.covlda.io.InputException;
import java.util.Locale;

/** Sizes past which input is refused. Each lies above anything real. docs/input.md lists them. */
public final class Limits {
  /** Characters in one cell, which may be a whole book. */
  public static final int FIELD_LENGTH = 1 << 24;

  /** Characters in one row. */
  public static final int ROW_LENGTH = 1 << 26;

  /** Cells in one row. */
  public static final int ROW_WIDTH = 10_000_000;

  /** Units, and likewise categories. */
  public static final int NAMES = 100_000_000;

  /** Non-zero cells. */
  public static final int CELLS = 2_000_000_000;

  /** The sum of all counts. */
  public static final long TOKENS = 1_000_000_000_000L;

  /** Bytes that a gzip file, a zip, a workbook or a Parquet file unpacks to. */
  public static final long UNPACKED_BYTES = 64L << 30;

  /** Files in a zip or a folder. */
  public static final int FILES = 100_000;

  /** Zips within one another. A workbook and a QIIME 2 artifact are zips. */
  public static final int ZIP_DEPTH = 3;

  /** Levels of elements in a workbook's XML. */
  public static final int XML_DEPTH = 100;

  /** Columns of a sheet. */
  public static final int SHEET_WIDTH = 1 << 14;

  /** Rows of a sheet. */
  public static final int SHEET_HEIGHT = 1 << 24;

  /** Bytes in one page, or in the footer, of a Parquet file. */
  public static final int PARQUET_PAGE = 1 << 30;

  /** Levels of brackets and calls in a formula. */
  public static final int FORMULA_DEPTH = 50;

  /** Names, numbers and operators in a formula. */
  public static final int FORMULA_SYMBOLS = 2_000;

  /** Names, numbers and operators in one call, whose evaluation recurses over them. */
  public static final int CALL_SYMBOLS = 500;

  /** Columns of a design. */
  public static final int DESIGN_WIDTH = 1_000;

  /** A string, and its share of the lists and hash tables that hold it. */
  private static final long BYTES_PER_NAME = 100;

  private Limits() {}

  /** Refuses a size past its limit. */
  public static void require(long size, long limit, String place, String what) {
    if (size > limit) {
      throw exceeded(limit, place, what);
    }
  }

  /** Returns the refusal of a size past its limit. */
  public static InputException exceeded(long limit, String place, String what) {
    return new InputException(
        String.format(
            Locale.ROOT,
            "%s: there are more than %,d %s, which is the limit.",
            place,
            limit,
            what));
  }

  /** Refuses a shape that a header claims, before anything is allocated for it. */
  public static void requireShape(long rows, long columns, long cells, String place) {
    require(Math.max(rows, columns), NAMES, place, "units or categories");
    require(cells, CELLS, place, "non-zero cells");
    requireMemory(
        (rows + columns) * BYTES_PER_NAME + cells * 2 * Integer.BYTES,
        place + ": a table of this size");
  }

  /** Refuses what cannot fit in the heap, and names the heap that would hold it. */
  public static void requireMemory(long bytes, String what) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          (what + " needs more memory than Java may use. ")
              + ("Set JAVA_OPTS=-Xmx" + ((bytes >> 29) + 1) + "g."));
    }
  }
}
