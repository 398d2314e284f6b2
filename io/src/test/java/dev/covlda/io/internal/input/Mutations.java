package dev.covlda.io.internal.input;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Damages files at random. */
final class Mutations {
  /** -Dcovlda.mutations asks for a longer search. */
  static final int TRIALS = Integer.getInteger("covlda.mutations", 120);

  private static final List<String> INSERTS =
      List.of(
          "",
          "\n",
          "\r",
          "\t",
          " ",
          ",",
          ";",
          "\"",
          ":",
          "#",
          "-",
          ".",
          "e",
          "0",
          "7",
          "NA",
          "99999999999",
          "{",
          "[",
          "]",
          "é",
          "\0",
          "%");

  private Mutations() {}

  /** A binary file keeps its length, and most edits to a zip go inside, past its checksums. */
  static byte[] damaged(byte[] bytes, Random random) {
    if (bytes.length > 1 && bytes[0] == 'P' && bytes[1] == 'K' && random.nextInt(4) > 0) {
      List<Object> parts = new ArrayList<>();
      try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
          parts.addAll(List.of(entry.getName(), zip.readAllBytes()));
        }
      } catch (IOException | IllegalArgumentException alreadyDamaged) {
        return bytes;
      }
      for (int part = 1; part < parts.size(); part += 2) {
        if (random.nextInt(parts.size()) < 4) {
          parts.set(part, damaged((byte[]) parts.get(part), random));
        }
      }
      return BinaryFiles.zip(parts.toArray());
    }
    int[] filled = IntStream.range(0, bytes.length).filter(i -> bytes[i] != 0).toArray();
    if (bytes.length - filled.length < 3 || random.nextInt(10) == 0) {
      return mutated(bytes, random);
    }
    byte[] changed = bytes.clone();
    changed[Math.min(bytes.length - 1, filled[random.nextInt(filled.length)] + random.nextInt(2))] =
        (byte) random.nextInt(256);
    return changed;
  }

  private static byte[] mutated(byte[] bytes, Random random) {
    // Headers hold most of the structure, so half of the edits fall early.
    int at = random.nextInt(1 + Math.min(bytes.length, random.nextBoolean() ? 80 : bytes.length));
    int rest =
        Math.min(bytes.length, at + (random.nextInt(10) == 0 ? bytes.length : random.nextInt(4)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    out.writeBytes(INSERTS.get(random.nextInt(INSERTS.size())).getBytes(StandardCharsets.UTF_8));
    out.write(bytes, rest, bytes.length - rest);
    return out.toByteArray();
  }
}
