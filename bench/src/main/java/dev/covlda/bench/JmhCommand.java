package dev.covlda.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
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
    List<String> flags = new ArrayList<>(Side.JVM_FLAGS);
    flags.add(Side.TUNING);
    flags.add(Side.VECTOR_MODULE);
    new Runner(
            new OptionsBuilder()
                .parent(new CommandLineOptions(arguments.toArray(String[]::new)))
                .jvmArgs(flags.toArray(String[]::new))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .build())
        .run();
    return 0;
  }
}
