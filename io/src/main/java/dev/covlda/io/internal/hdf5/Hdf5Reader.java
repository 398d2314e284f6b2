package dev.covlda.io.internal.hdf5;

import dev.covlda.io.InputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.exceptions.HdfException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Hdf5Writer} wrote. Any fault in the file is an InputException. */
public final class Hdf5Reader implements AutoCloseable {
  private final Path path;
  private final HdfFile file;

  public Hdf5Reader(Path path) {
    this.path = path;
    try {
      file = new HdfFile(path);
    } catch (RuntimeException e) {
      throw damaged("it does not open as HDF5", e);
    }
    if (file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > file.size()) {
      file.close();
      throw damaged("it is cut short", null);
    }
  }

  /** Returns an attribute of the root, or null. */
  public @Nullable Object attribute(String name) {
    Attribute attribute = checked(file::getAttributes).get(name);
    return attribute == null ? null : checked(attribute::getData);
  }

  public boolean hasGroup(String name) {
    return checked(() -> file.getChildren().containsKey(name));
  }

  public ArrayReader array(String name) {
    Dataset dataset = checked(() -> file.getDatasetByPath(name));
    if (!(dataset instanceof ContiguousDataset contiguous)) {
      throw damaged("another program has repacked " + name, null);
    }
    return checked(
        () ->
            new ArrayReader(
                this, file.getHdfBackingStorage().getFileChannel(), contiguous, checksum(dataset)));
  }

  public List<String> texts(String name) {
    Dataset dataset = checked(() -> file.getDatasetByPath(name));
    if (dataset.isEmpty()) {
      return List.of();
    }
    Object data = checked(dataset::getData);
    List<String> texts = data instanceof String[] many ? List.of(many) : List.of(data.toString());
    if (TextHeaps.checksum(texts) != checksum(dataset)) {
      throw damaged(name + " fails its checksum", null);
    }
    return texts;
  }

  public String text(String name) {
    return texts(name).get(0);
  }

  private long checksum(Dataset dataset) {
    Attribute attribute = checked(dataset::getAttributes).get(Variable.CHECKSUM);
    if (attribute == null || !(attribute.getData() instanceof Long value)) {
      throw damaged(dataset.getPath() + " has no checksum", null);
    }
    return value;
  }

  /** Runs a step that interprets the file, and blames the file if it fails. */
  public <T> T checked(Supplier<T> step) {
    try {
      return step.get();
    } catch (HdfException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw damaged(String.valueOf(e.getMessage()), e);
    }
  }

  InputException damaged(String reason, @Nullable Throwable cause) {
    return new InputException(
        path
            + " is damaged: "
            + reason
            + (cause instanceof HdfException
                ? ". Another program may have added something that covlda cannot read"
                : "")
            + ". Copy it again, or rewrite it by running the same fit command with --resume.",
        cause);
  }

  @Override
  public void close() {
    file.close();
  }
}
