package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.cli.internal.Commands;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** One finished run of the command, in this process. */
public record Cli(int status, String out, String err) {
  /** Runs the command. An argument is anything with a text form, or a collection of arguments. */
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = words(List.of(arguments)).toArray(String[]::new);
    int status = Commands.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs the command and requires status 0. */
  public static Cli ok(Object... arguments) {
    Cli run = run(arguments);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  /** Runs the command, requires status 2 and returns the message. */
  public static String refusal(Object... arguments) {
    Cli run = run(arguments);
    assertThat(run.status).as(run.err).isEqualTo(2);
    return run.err;
  }

  static Stream<String> words(Object argument) {
    return argument instanceof Collection<?> many
        ? many.stream().flatMap(Cli::words)
        : Stream.of(argument.toString());
  }
}
