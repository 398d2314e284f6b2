package dev.covlda.io.internal.input.sheet;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** The values of one Parquet column in one row group, spelt by their logical type. */
final class ParquetColumn {
  private static final long NANOSECONDS = 1_000_000_000;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  private final SchemaElement element;
  private final LogicalType logical;
  private final int presentLevel;
  private final ColumnReader reader;

  ParquetColumn(SchemaElement element, PageReader pages) {
    this.element = element;
    logical = element.isSetLogicalType() ? element.logicalType : new LogicalType();
    presentLevel = element.repetition_type == FieldRepetitionType.REQUIRED ? 0 : 1;
    PrimitiveType type =
        new PrimitiveType(
            presentLevel == 0 ? Repetition.REQUIRED : Repetition.OPTIONAL,
            element.type == Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(element.type.name()),
            element.type_length,
            element.name);
    reader =
        new ColumnReaderImpl(
            new ColumnDescriptor(new String[] {element.name}, type, 0, presentLevel),
            pages,
            new PrimitiveConverter() {},
            null);
  }

  /** Returns the next value, which is empty for a null. */
  String next() {
    String cell = reader.getCurrentDefinitionLevel() < presentLevel ? "" : value();
    reader.consume();
    return cell;
  }

  private String value() {
    return switch (element.type) {
      case BOOLEAN -> Spelling.truth(reader.getBoolean());
      case FLOAT -> Spelling.single(reader.getFloat());
      case DOUBLE -> Spelling.number(reader.getDouble());
      case INT32 ->
          whole(isUnsigned() ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
      case INT64 -> whole(reader.getLong());
      case INT96 -> {
        ByteBuffer time = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long seconds = time.getLong() / NANOSECONDS;
        yield Spelling.time(
            LocalDate.ofEpochDay(time.getInt() - (long) JULIAN_DAY_OF_1970)
                .atStartOfDay()
                .plusSeconds(seconds));
      }
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> bytes(reader.getBinary());
    };
  }

  private String whole(long value) {
    long perSecond = ticksPerSecond();
    if (isDecimal()) {
      return decimal(BigInteger.valueOf(value));
    } else if (logical.isSetDATE() || element.converted_type == ConvertedType.DATE) {
      return LocalDate.ofEpochDay(value).toString();
    } else if (perSecond > 0) {
      return Spelling.time(
          LocalDateTime.ofEpochSecond(Math.floorDiv(value, perSecond), 0, ZoneOffset.UTC));
    }
    return isUnsigned() ? Long.toUnsignedString(value) : Long.toString(value);
  }

  private String bytes(Binary value) {
    if (isDecimal()) {
      return decimal(new BigInteger(value.getBytes()));
    }
    // Bytes of a fixed length are UUIDs and the like, not text.
    return element.type == Type.BYTE_ARRAY
        ? value.toStringUsingUTF8()
        : HexFormat.of().formatHex(value.getBytes());
  }

  private String decimal(BigInteger unscaled) {
    int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().scale : element.scale;
    return Spelling.number(
        scale == 0 ? unscaled.doubleValue() : Double.parseDouble(unscaled + "e" + -(long) scale));
  }

  private boolean isDecimal() {
    return logical.isSetDECIMAL() || element.converted_type == ConvertedType.DECIMAL;
  }

  private boolean isUnsigned() {
    return logical.isSetINTEGER()
        ? !logical.getINTEGER().isSigned
        : element.converted_type == ConvertedType.UINT_32
            || element.converted_type == ConvertedType.UINT_64;
  }

  /** Returns 0 unless the column holds timestamps. */
  private long ticksPerSecond() {
    TimeUnit unit = logical.isSetTIMESTAMP() ? logical.getTIMESTAMP().unit : new TimeUnit();
    if (unit.isSetMILLIS() || element.converted_type == ConvertedType.TIMESTAMP_MILLIS) {
      return 1_000;
    } else if (unit.isSetMICROS() || element.converted_type == ConvertedType.TIMESTAMP_MICROS) {
      return 1_000_000;
    }
    return unit.isSetNANOS() ? NANOSECONDS : 0;
  }
}
