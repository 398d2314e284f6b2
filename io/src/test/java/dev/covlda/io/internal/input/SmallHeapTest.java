package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.DataReader;
import dev.covlda.io.InputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads in a second JVM, whose heap is half the size of the file. */
class SmallHeapTest {
  @TempDir Path folder;

  public static void main(String[] arguments) {
    try {
      System.out.print(new DataReader().read(Path.of(arguments[0])).counts().tokens());
    } catch (InputException refusal) {
      System.out.print(refusal.getMessage());
    }
  }

  private static String readInSmallHeap(Path file) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-Xmx40m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                SmallHeapTest.class.getName(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    return new String(process.getInputStream().readAllBytes());
  }

  @Test
  void memoryFollowsTheNonZeroCells() throws IOException {
    Path file = folder.resolve("wide.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,c" + String.join(",c", Names.numbered(1, 4_000)) + "\n");
      for (int unit = 0; unit < 10_000; unit++) {
        out.write(
            "u"
                + unit
                + ",0".repeat(unit % 4_000)
                + ",3"
                + ",0".repeat(3_999 - unit % 4_000)
                + "\n");
      }
    }
    assertThat(readInSmallHeap(file)).endsWith("30000");
  }

  @Test
  void aHeaderThatClaimsMoreThanTheHeapIsRefusedWithTheHeapItNeeds() throws IOException {
    Path file = Files.writeString(folder.resolve("docword.txt"), "3\n3\n500000000\n1 1 1\n");
    assertThat(readInSmallHeap(file)).contains("JAVA_OPTS=-Xmx8g");
  }
}
