package dev.covlda.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedFolderTest {
  /** Local files, whose renames fail in the way that the target's name says. */
  public static final class Store extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      if (to.getName().equals("forbidden")) {
        throw new AccessDeniedException("no right to rename");
      }
      if (exists(to) && to.getName().equals("throws")) {
        throw new FileAlreadyExistsException(to + " exists");
      }
      return !exists(to) && super.rename(from, to);
    }
  }

  private static SparkSession session;

  @TempDir java.nio.file.Path local;

  @BeforeAll
  static void start() {
    session = Fixture.start(1, "JavaSerializer");
    session.sparkContext().hadoopConfiguration().set("fs.store.impl", Store.class.getName());
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  private SharedFolder folder() {
    return SharedFolder.at(new JavaSparkContext(session.sparkContext()), "store://" + local);
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "returns-false"})
  void aRetriedWriteSucceedsHoweverTheRenameIsRefused(String name) {
    SharedFolder folder = folder();
    folder.saveValue(name, 7);
    folder.saveValue(name, 7);
    assertThat(folder.loadValue(name, Integer.class)).isEqualTo(7);
    assertThat(folder.list()).containsExactly(name);
  }

  @Test
  void anyOtherFailedRenameIsReportedWithItsCause() {
    SharedFolder folder = folder();
    assertThatThrownBy(() -> folder.saveValue("forbidden", 7))
        .hasMessageContainingAll("cannot write", "no right to rename");
    assertThat(folder.list()).isEmpty();
  }
}
