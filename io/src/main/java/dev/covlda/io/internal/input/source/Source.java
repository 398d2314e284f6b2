package dev.covlda.io.internal.input.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.output.FileErrors;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * An input file that can be read more than once, whether it is plain, gzipped, in a zip or a pipe.
 */
public final class Source {
  /** What the first bytes say. */
  public enum Kind {
    TEXT,
    WORKBOOK,
    HDF5,
    PARQUET,
    /** A folder, or a zip that is not a workbook. */
    FOLDER
  }

  /** Opens the bytes as they are stored, from their start. */
  interface Opener {
    InputStream open() throws IOException;
  }

  private static final int BUFFER = 1 << 16;
  private static final String UNPACK = "compressed, but not by gzip or zip. Unpack it first";
  private static final String R_DATA = "an R data file. Export it with write.csv()";
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "BZh91AY", UNPACK,
          "\u00fd7zXZ", UNPACK,
          "(\u00b5/\u00fd", UNPACK,
          "X\n\0\0", R_DATA,
          "RDX3\n", R_DATA,
          "ARROW1", "an Arrow or Feather file. Export it as Parquet or CSV",
          "%PDF-", "a PDF. Export the table as CSV");

  private final Path path;
  private final Reading reading;
  private final Opener stored;
  private final @Nullable Path file;
  private final int depth;
  private final boolean gzipped;
  private final Kind kind;
  private final List<Source> parts;
  private @Nullable Zip zip;
  private String sheet = "";

  /** Opens a file or a pipe. Use {@link Reading#open}, which also looks into zips. */
  public Source(Path path, Reading reading) {
    this(path, reading, null, 0);
  }

  /**
   * Opens a file, or one in a zip.
   *
   * @param depth the number of zips around it
   */
  Source(Path path, Reading reading, @Nullable Opener member, int depth) {
    this.path = path;
    this.reading = reading;
    this.depth = depth;
    parts = List.of();
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Name a file in it.");
    }
    try {
      if (member == null) {
        Path whole = Files.isRegularFile(path) ? path : spool(Files.newInputStream(path));
        file = whole;
        stored = () -> Files.newInputStream(whole);
      } else {
        file = null;
        stored = member;
      }
      gzipped = magic(stored.open()).startsWith("\u001f\u008b");
      kind = kindOf(magic(bytes()));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Stands for a folder, which has a name for messages but no bytes. */
  Source(Reading reading, Path folder) {
    this(reading, folder, List.of());
  }

  /** Stands for a folder that is one Parquet table, if it has parts. */
  Source(Reading reading, Path folder, List<Source> parts) {
    path = folder;
    this.parts = parts;
    this.reading = reading;
    stored = InputStream::nullInputStream;
    file = null;
    depth = 0;
    gzipped = false;
    kind = parts.isEmpty() ? Kind.FOLDER : Kind.PARQUET;
  }

  private static String magic(InputStream bytes) throws IOException {
    try (bytes) {
      return new String(bytes.readNBytes(8), ISO_8859_1);
    }
  }

  private Kind kindOf(String magic) throws IOException {
    OTHER_FORMATS.forEach(
        (start, what) -> {
          if (magic.startsWith(start)) {
            throw new InputException(path + " is " + what + ".");
          }
        });
    if (magic.startsWith("PK\3\4")) {
      Limits.require(depth + 1L, Limits.ZIP_DEPTH, path.toString(), "zips within one another");
      zip = new Zip(this, depth + 1);
      return zip.isXlsx() || zip.isOds() ? Kind.WORKBOOK : Kind.FOLDER;
    } else if (magic.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      return Kind.WORKBOOK;
    } else if (magic.matches("(?s)PAR1[\\x00-\\x1f&&[^\\t\\n\\r]].*")) {
      return Kind.PARQUET;
    }

    return magic.startsWith("\u0089HDF") ? Kind.HDF5 : Kind.TEXT;
  }

  public Kind kind() {
    return kind;
  }

  public Path path() {
    return path;
  }

  public Reading reading() {
    return reading;
  }

  /** Returns the parts of a zip or of a zipped workbook; else null. */
  public @Nullable Zip zip() {
    return zip;
  }

  /** Returns the files of a Parquet table that is a folder, in order; else none. */
  public List<Source> parts() {
    return parts;
  }

  /** Returns the sheet that was read from this workbook; or empty. */
  public String sheet() {
    return sheet;
  }

  public void recordSheet(String name) {
    sheet = name;
  }

  /** Returns whether a path names this file. */
  public boolean isAt(@Nullable Path other) {
    try {
      return other != null && Files.isSameFile(path, other);
    } catch (IOException absent) {
      return false;
    }
  }

  /** Opens the text from its start. It is closed when the reading ends, if not before. */
  public Reader text() {
    try {
      InputStream bytes = bytes();
      reading.atEnd(() -> close(bytes));
      return DecodingReader.open(bytes, this);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns the start of the text: this many lines, or about a million characters. */
  public String head(int lines) {
    StringBuilder head = new StringBuilder();
    char[] buffer = new char[1 << 13];
    try (Reader text = text()) {
      int seen = 0;
      while (seen < lines && head.length() < 1 << 20) {
        int length = text.read(buffer);
        if (length < 0) {
          return head.toString();
        }
        for (int i = 0; i < length; i++) {
          seen += buffer[i] == '\n' || buffer[i] == '\r' ? 1 : 0;
        }
        head.append(buffer, 0, length);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    int lastBreak = Math.max(head.lastIndexOf("\n"), head.lastIndexOf("\r"));
    return lastBreak > 0 ? head.substring(0, lastBreak) : head.toString();
  }

  /** Returns an unpacked file, for the libraries that seek in one. */
  public Path seekable() {
    try {
      return gzipped || file == null ? spool(bytes()) : file;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns the SHA-256 of the file as stored, in hexadecimal. */
  public String checksum() {
    try (InputStream bytes = stored.open()) {
      MessageDigest digest = sha256();
      byte[] buffer = new byte[BUFFER];
      for (int length = bytes.read(buffer); length >= 0; length = bytes.read(buffer)) {
        digest.update(buffer, 0, length);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Words a failure to read. */
  public InputException failure(IOException e) {
    String reason =
        e instanceof EOFException || e instanceof ZipException
            ? "it is cut short or damaged. Copy it again"
            : FileErrors.reason(e);
    return new InputException("Cannot read " + path + ": " + reason + ".", e);
  }

  /** Returns a refusal that names this file and a line of it. */
  public InputException error(long line, String problem) {
    return new InputException(path + ", line " + line + ": " + problem);
  }

  /** Returns a refusal that names this file. */
  public InputException error(String problem) {
    return new InputException(path + ": " + problem);
  }

  /** Records a note that names this file. */
  public void note(String note) {
    reading.note(path + ": " + note);
  }

  @Override
  public String toString() {
    return path.toString();
  }

  public void close(AutoCloseable input) {
    try {
      input.close();
    } catch (Exception e) {
      throw new InputException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  private InputStream bytes() throws IOException {
    InputStream raw = stored.open();
    try {
      return new BufferedInputStream(gzipped ? new Bounded(new GZIPInputStream(raw, BUFFER)) : raw);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  private Path spool(InputStream bytes) throws IOException {
    try (bytes) {
      Path copy = Files.createTempFile("covlda-input", null);
      reading.atEnd(copy.toFile()::delete);
      try (OutputStream out = Files.newOutputStream(copy)) {
        new Bounded(bytes).transferTo(out);
      }
      return copy;
    }
  }

  private final class Bounded extends FilterInputStream {
    private long total;

    Bounded(InputStream bytes) {
      super(bytes);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      total += Math.max(0, read);
      Limits.require(total, Limits.UNPACKED_BYTES, path.toString(), "unpacked bytes");
      return read;
    }
  }
}
