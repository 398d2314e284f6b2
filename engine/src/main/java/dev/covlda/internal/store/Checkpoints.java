package dev.covlda.internal.store;

import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Every slot's checkpoint: the format, the iterations done, the names and versions of its sections,
 * and then those sections in {@link Frames}.
 */
public final class Checkpoints {
  private static final int FORMAT = 2;

  /** What a checkpoint says of itself. In format 1 it names no sections. */
  public record Head(int format, long iterations, Map<String, Integer> versions) {}

  private Checkpoints() {}

  public static void save(RunStore store, String slot, long iterations, List<Section> sections) {
    List<Section> held = sections.stream().filter(each -> each.held().getAsBoolean()).toList();
    store.save(
        slot,
        out -> {
          out.writeInt(FORMAT);
          out.writeLong(iterations);
          out.writeInt(held.size());
          for (Section section : held) {
            out.writeUTF(section.name());
            out.writeInt(section.version());
          }
          for (Section section : held) {
            Frames.write(out, section.writer());
          }
        });
  }

  /** Reads those of the sections that the slot's checkpoint holds, if it has one. */
  public static Optional<Head> load(RunStore store, String slot, List<Section> sections) {
    List<Head> found = new ArrayList<>();
    store.load(slot, in -> found.add(read(in, slot, sections)));
    return found.stream().findFirst();
  }

  /** Returns the iterations done, or -1 when the slot has no checkpoint. */
  public static long iterations(RunStore store, String slot) {
    return load(store, slot, List.of()).map(Head::iterations).orElse(-1L);
  }

  private static Head read(DataInput in, String slot, List<Section> sections) throws IOException {
    Map<String, Section> wanted =
        sections.stream().collect(Collectors.toMap(Section::name, section -> section));
    int format = known("sampler state", in.readInt(), FORMAT);
    Head head = new Head(format, in.readLong(), new LinkedHashMap<>());
    if (format == 1) {
      FormatOne.read(in, slot, wanted);
      return head;
    }
    for (int left = in.readInt(); left > 0; left--) {
      head.versions.put(in.readUTF(), in.readInt());
    }
    Set<String> unread = new HashSet<>(wanted.keySet());
    unread.retainAll(head.versions.keySet());
    for (Map.Entry<String, Integer> stored : head.versions.entrySet()) {
      if (unread.isEmpty()) {
        break;
      }
      Section section = wanted.get(stored.getKey());
      unread.remove(stored.getKey());
      Frames.read(
          in,
          body -> {
            if (section != null) {
              section
                  .reader()
                  .read(body, known(section.name(), stored.getValue(), section.version()));
            }
          });
    }
    return head;
  }

  private static int known(String what, int version, int newest) {
    if (version > newest) {
      throw new IllegalArgumentException(
          "the checkpoint holds "
              + what
              + " of version "
              + version
              + ", from a newer covlda; upgrade to read it");
    }
    return version;
  }
}
