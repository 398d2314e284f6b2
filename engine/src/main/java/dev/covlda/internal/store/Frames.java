package dev.covlda.internal.store;

import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * A section's bytes as frames, each after its length and the last one empty. So a section of any
 * size is written in one pass, and a reader can skip it.
 */
final class Frames {
  private static final int FRAME_BYTES = 1 << 15;

  private Frames() {}

  static void write(DataOutput out, RunStore.StateWriter body) throws IOException {
    OutputStream framed =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int from, int length) throws IOException {
            if (length > 0) {
              out.writeInt(length);
              out.write(bytes, from, length);
            }
          }
        };
    DataOutputStream buffered = new DataOutputStream(new BufferedOutputStream(framed, FRAME_BYTES));
    body.write(buffered);
    buffered.flush();
    out.writeInt(0);
  }

  /** Lets the body read as much as it wants, and passes over the rest. */
  static void read(DataInput in, RunStore.StateReader body) throws IOException {
    Joined frames = new Joined(in);
    body.read(new DataInputStream(frames));
    byte[] ignored = new byte[FRAME_BYTES];
    while (frames.hasMore()) {
      frames.take(ignored, 0, ignored.length);
    }
  }

  private static final class Joined extends InputStream {
    private final DataInput in;
    private int left;
    private boolean ended;

    Joined(DataInput in) {
      this.in = in;
    }

    boolean hasMore() throws IOException {
      if (left == 0 && !ended) {
        left = in.readInt();
        ended = left == 0;
      }
      return !ended;
    }

    int take(byte[] bytes, int from, int most) throws IOException {
      int length = Math.min(left, most);
      in.readFully(bytes, from, length);
      left -= length;
      return length;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int from, int most) throws IOException {
      return hasMore() ? take(bytes, from, most) : -1;
    }
  }
}
