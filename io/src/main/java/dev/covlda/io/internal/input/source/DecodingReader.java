package dev.covlda.io.internal.input.source;

import dev.covlda.io.internal.input.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * Decodes by the byte-order mark, else by --encoding, else as UTF-8.
 *
 * <p>Lone bytes that are not UTF-8 are Western accents from Windows, and are read so, with a note.
 * Runs of them are another script, whose code page cannot be told, and are refused.
 */
final class DecodingReader extends Reader {
  private static final int LONGEST_WESTERN_RUN = 3;

  private final InputStream in;
  private final Source source;
  private final CharsetDecoder decoder;
  private final boolean guessing;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
  private boolean ended;
  private boolean noted;
  private long bytesRead;
  private long blankRun;

  private DecodingReader(InputStream in, Source source, Charset charset, boolean guessing) {
    this.in = in;
    this.source = source;
    this.decoder = charset.newDecoder();
    this.guessing = guessing;
  }

  static Reader open(InputStream in, Source source) throws IOException {
    in.mark(4);
    String start = HexFormat.of().formatHex(in.readNBytes(4));
    in.reset();
    Charset charset = source.reading().settings().encoding;
    if (start.startsWith("efbbbf")) {
      in.skipNBytes(3);
      charset = null;
    } else if (start.equals("fffe0000") || start.equals("0000feff")) {
      charset = Charset.forName("UTF-32");
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      charset = StandardCharsets.UTF_16;
    } else if (start.matches("(?!00)..00(?!00)..00")) {
      charset = StandardCharsets.UTF_16LE;
    } else if (start.matches("00(?!00)..00(?!00)..")) {
      charset = StandardCharsets.UTF_16BE;
    }
    return new DecodingReader(
        in, source, charset == null ? StandardCharsets.UTF_8 : charset, charset == null);
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (!chars.hasRemaining() && !decode()) {
      return -1;
    }
    int taken = Math.min(length, chars.remaining());
    chars.get(target, offset, taken);
    return taken;
  }

  private boolean decode() throws IOException {
    chars.clear();
    while (chars.position() == 0 && (!ended || bytes.hasRemaining())) {
      if (!ended && bytes.remaining() < 16) {
        refill();
      }
      CoderResult result = decoder.decode(bytes, chars, ended);
      if (result.isError() && chars.position() == 0) {
        chars.put(strayByte());
      }
    }
    chars.flip();
    boolean blank = chars.chars().allMatch(c -> c <= ' ');
    blankRun = blank ? blankRun + chars.remaining() : 0;
    Limits.require(blankRun, Limits.FIELD_LENGTH, source.toString(), "blank characters on end");
    return chars.hasRemaining();
  }

  private void refill() throws IOException {
    bytes.compact();
    int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < bytes.remaining();
    bytesRead += read;
    if (ended) {
      // A folder may have more files than a process can hold open.
      in.close();
    }
    bytes.position(bytes.position() + read).flip();
  }

  private String strayByte() {
    int run = 0;
    while (run <= LONGEST_WESTERN_RUN
        && run < bytes.remaining()
        && bytes.get(bytes.position() + run) < 0) {
      run++;
    }
    long place = bytesRead - bytes.remaining() + 1;
    String letter = new String(new byte[] {bytes.get()}, Charset.forName("windows-1252"));
    if (!guessing || run > LONGEST_WESTERN_RUN || letter.equals("\ufffd")) {
      throw source.error(
          ("the text is not " + decoder.charset() + " at byte " + place + ". Save it as UTF-8, ")
              + "or name its encoding, as in --encoding windows-1251, GBK or Shift_JIS.");
    }
    if (!noted) {
      noted = true;
      source.note(
          "the text is not UTF-8, so it was read as Windows-1252, starting with '"
              + letter
              + "'. If names look wrong, give --encoding.");
    }
    return letter;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
