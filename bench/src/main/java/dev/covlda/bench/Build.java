package dev.covlda.bench;

import dev.covlda.bench.probe.FitProbe;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;

/**
 * A version of covlda to measure, with the options that its own launcher gives the compiler.
 *
 * @param extended whether it has the robust model and random terms
 */
record Build(String classPath, Path jvmOptions, boolean extended) {
  /** Returns the version that runs this command. */
  static Build running() {
    return new Build(
        System.getProperty("java.class.path"),
        Main.ROOT.resolve("cli/src/dist/conf/jvm.options"),
        true);
  }

  /** Returns a version as {@code .ci/build} names and makes it, with today's probes beside it. */
  static Build of(String version) throws IOException, URISyntaxException {
    Process process =
        new ProcessBuilder(Main.ROOT.resolve(".ci/build").toString(), version)
            .redirectError(Redirect.INHERIT)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("cannot build " + version);
    }
    Path folder = Path.of(printed.strip());
    Path probes =
        Path.of(FitProbe.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return new Build(
        folder.resolve("lib") + File.separator + "*" + File.pathSeparator + probes,
        folder.resolve("conf/jvm.options"),
        holds(folder.resolve("lib"), "dev/covlda/RandomTerm.class"));
  }

  private static boolean holds(Path jars, String entry) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(jars, "covlda*.jar")) {
      for (Path file : files) {
        try (ZipFile jar = new ZipFile(file.toFile())) {
          if (jar.getEntry(entry) != null) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Returns the argument that gives Java the options. */
  String tuning() {
    return "@" + jvmOptions;
  }
}
