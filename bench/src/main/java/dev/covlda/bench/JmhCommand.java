package dev.covlda.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "jmh",
    description = "Runs the JMH benchmarks, which report tokens per second and bytes allocated.")
final class JmhCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "JMH_ARGUMENT",
      description = "Such as: Iteration -p clusters=5,20 -p counts=FILE")
  List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws CommandLineOptionException, RunnerException {
    new Runner(options().parent(new CommandLineOptions(arguments.toArray(String[]::new))).build())
        .run();
    return 0;
  }

  /** Returns JMH's options for a JVM like the launcher's, whose allocations are counted. */
  static ChainedOptionsBuilder options() {
    List<String> flags = new ArrayList<>(Side.JVM_FLAGS);
    flags.add(Build.running().tuning());
    flags.add(Side.VECTOR_MODULE);
    return new OptionsBuilder()
        .jvmArgs(flags.toArray(String[]::new))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true);
  }
}
