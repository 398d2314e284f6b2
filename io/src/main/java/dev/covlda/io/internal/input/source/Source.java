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
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** An input file that can be read more than once, whether it is plain, gzipped or a pipe. */
public final class Source {
  /** What the first bytes say. */
  public enum Kind {
    TEXT,
    WORKBOOK,
    HDF5
  }

  private static final int BUFFER = 1 << 16;
  private static final String UNPACK = "compressed, but not by gzip. Unpack it first";
  private static final String R_DATA = "an R data file. Export it with write.csv()";
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0", "an old or encrypted Excel file. Save it as xlsx or CSV",
          "BZh91AY", UNPACK,
          "\u00fd7zXZ", UNPACK,
          "(\u00b5/\u00fd", UNPACK,
          "X\n\0\0", R_DATA,
          "RDX3\n", R_DATA,
          "PAR1\u0015", "a Parquet file. Export it as CSV",
          "%PDF-", "a PDF. Export the table as CSV");

  private final Path path;
  private final Reading reading;
  private final Path stored;
  private final boolean gzipped;
  private final Kind kind;

  /** Use {@link Reading#open}. */
  public Source(Path path, Reading reading) {
    this.path = path;
    this.reading = reading;
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Name a file in it.");
    }
    try {
      stored = Files.isRegularFile(path) ? path : spool(Files.newInputStream(path));
      gzipped = magic(Files.newInputStream(stored)).startsWith("\u001f\u008b");
      kind = kindOf(magic(bytes()));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static String magic(InputStream bytes) throws IOException {
    try (bytes) {
      return new String(bytes.readNBytes(8), ISO_8859_1);
    }
  }

  private Kind kindOf(String magic) {
    OTHER_FORMATS.forEach(
        (start, what) -> {
          if (magic.startsWith(start)) {
            throw new InputException(path + " is " + what + ".");
          }
        });
    if (magic.startsWith("PK\3\4")) {
      return Kind.WORKBOOK;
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
      return gzipped ? spool(bytes()) : stored;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns the SHA-256 of the file as stored, in hexadecimal. */
  public String checksum() {
    try (InputStream bytes = Files.newInputStream(stored)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      byte[] buffer = new byte[BUFFER];
      for (int length = bytes.read(buffer); length >= 0; length = bytes.read(buffer)) {
        digest.update(buffer, 0, length);
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw failure(e);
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
    InputStream file = Files.newInputStream(stored);
    try {
      return new BufferedInputStream(
          gzipped ? new Bounded(new GZIPInputStream(file, BUFFER)) : file);
    } catch (IOException e) {
      file.close();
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
