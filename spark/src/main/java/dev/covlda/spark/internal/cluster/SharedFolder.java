package dev.covlda.spark.internal.cluster;

import dev.covlda.io.internal.output.AtomicFile.Content;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** A folder that the driver and every executor can reach, on any file system that Hadoop knows. */
public final class SharedFolder implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUFFER = 1 << 16;

  /** Others may be able to write to the folder, so only our own kinds of value are read. */
  private static final ObjectInputFilter OWN_CLASSES =
      ObjectInputFilter.Config.createFilter("dev.covlda.**;java.lang.*;java.util.*;!*");

  private final Broadcast<SerializableConfiguration> hadoop;
  private final String location;

  private SharedFolder(Broadcast<SerializableConfiguration> hadoop, String location) {
    this.hadoop = hadoop;
    this.location = location;
  }

  public static SharedFolder at(JavaSparkContext spark, String location) {
    Path path = new Path(location);
    try {
      return new SharedFolder(
          spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())),
          path.getFileSystem(spark.hadoopConfiguration()).makeQualified(path).toString());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot reach " + location + ": " + e.getMessage(), e);
    }
  }

  public SharedFolder resolve(String name) {
    return new SharedFolder(hadoop, path(name).toString());
  }

  private Path path(String name) {
    return new Path(location, name);
  }

  /** Hadoop's checksums of local files would lie beside the results, and cannot be synced. */
  private FileSystem files() throws IOException {
    FileSystem files = new Path(location).getFileSystem(hadoop.value().value());
    return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
  }

  /** Returns the names in the folder, or none if it is absent. */
  public List<String> list() {
    try {
      return Arrays.stream(files().listStatus(new Path(location)))
          .map(status -> status.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    } catch (IOException e) {
      throw cannot("list", location, e);
    }
  }

  /** Removes the files and folders whose names pass a test. */
  public void remove(Predicate<String> test) {
    for (String name : list()) {
      try {
        if (test.test(name) && !files().delete(path(name), true)) {
          throw new IOException("the file system refused");
        }
      } catch (IOException e) {
        throw cannot("remove", path(name), e);
      }
    }
  }

  /** Writes a file that is whole or absent. All attempts at one name must write the same. */
  public void write(String name, Content<OutputStream> content) {
    Path temporary = path("." + name + "." + UUID.randomUUID());
    try {
      FileSystem files = files();
      try (FSDataOutputStream file = files.create(temporary)) {
        OutputStream buffered = new BufferedOutputStream(file, BUFFER);
        content.writeTo(buffered);
        buffered.flush();
        if (file.hasCapability(StreamCapabilities.HSYNC)) {
          file.hsync();
        }
      }
      moveUnlessPresent(files, temporary, path(name));
    } catch (IOException e) {
      throw cannot("write", path(name), e);
    }
  }

  /** Where another attempt came first, HDFS's rename returns false, and S3A's and ABFS's throw. */
  private static void moveUnlessPresent(FileSystem files, Path temporary, Path target)
      throws IOException {
    try {
      if (!files.rename(temporary, target)) {
        throw new IOException("the file system refused to rename it");
      }
    } catch (IOException refused) {
      files.delete(temporary, false);
      if (!files.exists(target)) {
        throw refused;
      }
    }
  }

  /** Writes a file that ends in its checksum. */
  public void save(String name, Content<DataOutputStream> content) {
    write(
        name,
        file -> {
          CRC32 checksum = new CRC32();
          DataOutputStream out = new DataOutputStream(new CheckedOutputStream(file, checksum));
          content.writeTo(out);
          out.writeInt((int) checksum.getValue());
        });
  }

  /** Checks a saved file, and then reads it. */
  public void load(String name, Content<DataInputStream> reader) {
    try {
      verify(name);
      try (DataInputStream in = open(name)) {
        reader.writeTo(in);
      }
    } catch (IOException e) {
      throw cannot("read", path(name), e);
    }
  }

  private void verify(String name) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[BUFFER];
    long length = files().getFileStatus(path(name)).getLen();
    try (DataInputStream in = open(name)) {
      for (long left = length - Integer.BYTES; left > 0; left -= BUFFER) {
        int size = (int) Math.min(BUFFER, left);
        in.readFully(buffer, 0, size);
        checksum.update(buffer, 0, size);
      }
      if (length < Integer.BYTES || in.readInt() != (int) checksum.getValue()) {
        throw new IOException("it is damaged");
      }
    }
  }

  private DataInputStream open(String name) throws IOException {
    return new DataInputStream(new BufferedInputStream(files().open(path(name)), BUFFER));
  }

  /** Saves a value for this process alone: the format may change with any version. */
  public void saveValue(String name, Serializable value) {
    save(
        name,
        out -> {
          ObjectOutputStream objects = new ObjectOutputStream(out);
          objects.writeObject(value);
          objects.flush();
        });
  }

  public <T> T loadValue(String name, Class<T> type) {
    Object[] value = new Object[1];
    load(name, in -> value[0] = readObject(in));
    return type.cast(value[0]);
  }

  private static Object readObject(InputStream in) throws IOException {
    ObjectInputStream objects = new ObjectInputStream(in);
    objects.setObjectInputFilter(OWN_CLASSES);
    try {
      return objects.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("another version wrote it", e);
    }
  }

  private static UncheckedIOException cannot(String verb, Object file, IOException cause) {
    return new UncheckedIOException(
        "cannot " + verb + " " + file + ": " + cause.getMessage(), cause);
  }

  @Override
  public String toString() {
    return location;
  }
}
