package dev.covlda.io.internal.input.source;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The files in a zip. Each is checked against its stated size and checksum as it is read. */
public final class Zip {
  private final Source source;
  private final int depth;
  private final ZipFile file;
  private final Map<String, ZipEntry> entries = new TreeMap<>();

  Zip(Source source, int depth) throws IOException {
    this.source = source;
    this.depth = depth;
    ZipFile opened = open(source.seekable());
    source.reading().atEnd(() -> source.close(opened));
    file = opened;
    Limits.require(file.size(), Limits.FILES, source.toString(), "files");
    long total = 0;
    for (ZipEntry entry : Collections.list(file.entries())) {
      total += entry.getSize() < 0 ? 0 : Math.min(entry.getSize(), Limits.UNPACKED_BYTES + 1);
      Limits.require(total, Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
      if (!entry.isDirectory()) {
        entries.put(entry.getName().replace('\\', '/').replaceFirst("^(\\.?/)+", ""), entry);
      }
    }
  }

  private static ZipFile open(Path path) throws IOException {
    try {
      return new ZipFile(path.toFile());
    } catch (ZipException perhapsOldNames) {
      return new ZipFile(path.toFile(), Charset.forName("IBM437"));
    }
  }

  /** Returns the files' names in order, with / after each folder. */
  public List<String> names() {
    return List.copyOf(entries.keySet());
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  public boolean isXlsx() {
    return entries.keySet().stream().anyMatch(name -> name.matches("(?i).*workbook\\d*\\.xml"));
  }

  public boolean isOds() {
    return has("content.xml") && (has("mimetype") || has("META-INF/manifest.xml"));
  }

  /** Opens a file. */
  public InputStream open(String name) throws IOException {
    ZipEntry entry = entries.get(name);
    if (entry == null) {
      throw new ZipException("no " + name);
    }
    return new Checked(file.getInputStream(entry), entry);
  }

  /** Opens a file as a source whose path continues the zip's. */
  Source member(String name) {
    return new Source(pathOf(name), source.reading(), () -> open(name), depth);
  }

  Path pathOf(String name) {
    try {
      return source.path().resolve(name);
    } catch (InvalidPathException e) {
      throw source.error("the name " + Names.quote(name) + " cannot be a file's. Unpack the zip.");
    }
  }

  /** The JDK checks neither of these, so a damaged digit would pass as another count. */
  private static final class Checked extends InputStream {
    private final InputStream bytes;
    private final ZipEntry entry;
    private final CRC32 checksum = new CRC32();
    private long total;

    Checked(InputStream bytes, ZipEntry entry) {
      this.bytes = bytes;
      this.entry = entry;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = bytes.read(buffer, offset, length);
      if (read > 0) {
        checksum.update(buffer, offset, read);
        total += read;
      }
      boolean ended = read < 0 || total >= entry.getSize();
      if (ended && (total != entry.getSize() || checksum.getValue() != entry.getCrc())) {
        throw new ZipException("wrong size or checksum");
      }
      return read;
    }

    @Override
    public void close() throws IOException {
      bytes.close();
    }
  }
}
