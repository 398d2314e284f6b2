package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import org.jspecify.annotations.Nullable;

/** Reads the workbooks of Excel 97 to 2003, which are small enough to hold whole. */
final class Xls {
  private final HSSFWorkbook workbook;
  private final Map<Short, NumberStyle> styles = new HashMap<>();

  private Xls(HSSFWorkbook workbook) {
    this.workbook = workbook;
  }

  static List<Sheet> sheets(Source source) {
    try (POIFSFileSystem file = new POIFSFileSystem(source.seekable().toFile(), true)) {
      HSSFWorkbook workbook = new HSSFWorkbook(file, false);
      Xls xls = new Xls(workbook);
      return IntStream.range(0, workbook.getNumberOfSheets())
          .mapToObj(
              i ->
                  new Sheet(
                      workbook.getSheetName(i),
                      !workbook.isSheetHidden(i) && !workbook.isSheetVeryHidden(i),
                      () -> xls.rows(i)))
          .toList();
    } catch (EncryptedDocumentException e) {
      throw source.error("the workbook has a password. Save it without one.");
    } catch (OldExcelFormatException e) {
      throw source.error("the workbook is from Excel 95 or before. Save it as xlsx or CSV.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Grid rows(int sheet) {
    Iterator<Row> rows = workbook.getSheetAt(sheet).rowIterator();
    return () -> {
      if (!rows.hasNext()) {
        return null;
      }
      Row row = rows.next();
      return new Grid.Line(
          row.getRowNum() + 1L,
          IntStream.range(0, row.getLastCellNum()).mapToObj(c -> spell(row.getCell(c))).toList());
    };
  }

  private String spell(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    return switch (cell.getCellType() == CellType.FORMULA
        ? cell.getCachedFormulaResultType()
        : cell.getCellType()) {
      case STRING -> cell.getStringCellValue();
      case BOOLEAN -> Spelling.truth(cell.getBooleanCellValue());
      case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
      case NUMERIC ->
          styleOf(cell)
              .spell(
                  cell.getNumericCellValue(),
                  workbook.getInternalWorkbook().isUsing1904DateWindowing());
      default -> "";
    };
  }

  private NumberStyle styleOf(Cell cell) {
    return styles.computeIfAbsent(
        cell.getCellStyle().getDataFormat(),
        id -> {
          String code = cell.getCellStyle().getDataFormatString();
          // The library invents codes for the built-in formats that it does not know.
          return NumberStyle.of(
              id, Objects.equals(code, BuiltinFormats.getBuiltinFormat(id)) ? null : code);
        });
  }
}
