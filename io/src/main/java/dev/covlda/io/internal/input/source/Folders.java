package dev.covlda.io.internal.input.source;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds files in folders and zips alike: {@code data.zip/counts.csv} names a file in a zip. */
final class Folders {
  /** Enough for Cell Ranger's outs/filtered_gene_bc_matrices/genome/matrix.mtx. */
  private static final int DEPTH = 4;

  /** What systems leave beside a person's files, and names that would lead out of a zip. */
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.|__MACOSX/|Thumbs\\.db$)");

  private static final Pattern QIIME_TYPE = Pattern.compile("(?m)^type: *(.*)$");

  private final Reading reading;
  private final Map<Path, Zip> zips = new HashMap<>();

  private record Inside(Zip zip, String name) {}

  Folders(Reading reading) {
    this.reading = reading;
  }

  /** Opens a file or a folder. */
  Source open(Path path) {
    Inside inside = inside(path);
    if (inside == null) {
      return Files.isDirectory(path) ? new Source(reading, path) : known(new Source(path, reading));
    } else if (inside.zip.has(inside.name)) {
      return known(inside.zip.member(inside.name));
    } else if (filesIn(path).isEmpty()) {
      throw new InputException(
          ("Cannot read " + path + ": the zip has no such file. It holds ")
              + (Names.files(visible(inside.zip)) + "."));
    }
    return new Source(reading, path);
  }

  private Source known(Source source) {
    Zip zip = source.zip();
    if (zip != null && source.kind() == Source.Kind.FOLDER) {
      zips.put(source.path(), zip);
    }
    return source;
  }

  private @Nullable Inside inside(Path path) {
    for (Path around = path.getParent(); around != null; around = around.getParent()) {
      if (!zips.containsKey(around) && Files.isRegularFile(around)) {
        known(new Source(around, reading));
      }
      Zip zip = zips.get(around);
      if (zip != null) {
        return new Inside(zip, slashed(around.relativize(path)));
      }
    }
    return null;
  }

  private static String slashed(Path path) {
    return path.toString().replace('\\', '/');
  }

  boolean exists(Path path) {
    Inside inside = inside(path);
    return inside == null ? Files.exists(path) : inside.zip.has(inside.name);
  }

  /** Returns the names of the files in and below a folder, in order. */
  List<String> filesIn(Path folder) {
    Zip whole = zips.get(folder);
    if (whole != null) {
      return visible(whole);
    }
    Inside inside = inside(folder);
    if (inside != null) {
      return visible(inside.zip).stream()
          .filter(name -> name.startsWith(inside.name + "/"))
          .map(name -> name.substring(inside.name.length() + 1))
          .toList();
    }
    try (Stream<Path> walk = Files.walk(folder, DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files = walk.filter(Files::isRegularFile).limit(Limits.FILES + 1L).toList();
      Limits.require(files.size(), Limits.FILES, folder.toString(), "files");
      return visible(files.stream().map(file -> slashed(folder.relativize(file))));
    } catch (IOException e) {
      throw new Source(reading, folder).failure(e);
    } catch (UncheckedIOException e) {
      throw new Source(reading, folder).failure(Objects.requireNonNull(e.getCause()));
    }
  }

  private static List<String> visible(Zip zip) {
    List<String> names = visible(zip.names().stream());
    // A name that no path can hold is refused here, once.
    names.forEach(zip::pathOf);
    return names;
  }

  private static List<String> visible(Stream<String> names) {
    return names.filter(name -> !HIDDEN.matcher(name).find()).sorted().toList();
  }

  /** Returns the file for which a zip is only a wrapping, or else the source itself. */
  Source unwrapped(Source source, String role) {
    Zip zip = source.zip();
    String name =
        zip == null || source.kind() != Source.Kind.FOLDER ? null : meant(source, zip, role);
    return zip == null || name == null ? source : unwrapped(known(zip.member(name)), role);
  }

  private static @Nullable String meant(Source source, Zip zip, String role) {
    List<String> names = visible(zip);
    String root = names.isEmpty() ? "" : names.get(0).replaceFirst("(?s)/.*", "/");
    if (zip.has(root + "metadata.yaml") && zip.has(root + "VERSION")) {
      return inQiimeArtifact(source, zip, root, role);
    }
    String darwinCore = role.equals("covariates") ? "event.txt" : "occurrence.txt";
    if (zip.has("meta.xml") && zip.has(darwinCore)) {
      source.note("read " + darwinCore + " from this Darwin Core archive.");
      return darwinCore;
    }
    return names.size() == 1 ? names.get(0) : null;
  }

  private static String inQiimeArtifact(Source source, Zip zip, String root, String role) {
    String wanted = role.equals("counts") ? ".biom" : ".tsv";
    List<String> data =
        zip.names().stream()
            .filter(name -> name.startsWith(root + "data/") && name.endsWith(wanted))
            .toList();
    if (data.size() == 1) {
      return data.get(0);
    }
    try (InputStream yaml = zip.open(root + "metadata.yaml")) {
      Matcher type =
          QIIME_TYPE.matcher(new String(yaml.readNBytes(1 << 12), StandardCharsets.UTF_8));
      throw source.error(
          ("this QIIME 2 artifact holds "
                  + (type.find() ? Names.quote(type.group(1)) : "something else"))
              + (role.equals("counts")
                  ? ", not counts. Give one of the type FeatureTable[Frequency]."
                  : ", not a table of " + role + "."));
    } catch (IOException e) {
      throw source.failure(e);
    }
  }
}
