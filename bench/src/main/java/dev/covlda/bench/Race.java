package dev.covlda.bench;

import dev.covlda.bench.probe.MixingProbe;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/**
 * Times probes in alternating bursts, so that a busy machine slows them alike. Each fork starts
 * them afresh, because two runs of one JVM can compile the same code differently.
 */
final class Race {
  /** Untimed rounds, in which the compiler finishes. */
  private static final int SETTLING_ROUNDS = 4;

  @Option(names = "--forks", description = "Fresh starts of every side. Default: ${DEFAULT-VALUE}.")
  int forks = 5;

  @Option(names = "--rounds", description = "Timed bursts in each fork. Default: ${DEFAULT-VALUE}.")
  int rounds = 15;

  /** Returns a race with twice the forks. */
  Race longer() {
    Race longer = new Race();
    longer.forks = 2 * forks;
    longer.rounds = rounds;
    return longer;
  }

  /** Returns seconds per iteration as [side][fork][round]. */
  double[][][] run(List<List<String>> commands, Path scratch) throws IOException {
    if (forks < 1 || rounds < 1) {
      throw new IllegalArgumentException("--forks and --rounds must be at least 1");
    }
    int sides = commands.size();
    double[][][] seconds = new double[sides][forks][rounds];
    for (int fork = 0; fork < forks; fork++) {
      List<Probe> probes = new ArrayList<>();
      try {
        for (List<String> command : commands) {
          Path log = Files.createTempFile(scratch, "probe", null);
          ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
          builder.environment().put(MixingProbe.FORK, Integer.toString(fork));
          probes.add(new Probe(builder.start(), log));
        }
        for (int round = -SETTLING_ROUNDS; round < rounds; round++) {
          for (int turn = 0; turn < sides; turn++) {
            int side = round % 2 == 0 ? turn : sides - 1 - turn;
            seconds[side][fork][Math.max(0, round)] = probes.get(side).burst();
          }
        }
      } finally {
        probes.forEach(probe -> probe.process().destroyForcibly().onExit().join());
      }
    }
    return seconds;
  }

  private record Probe(Process process, Path log) {
    double burst() throws IOException {
      if (process.isAlive()) {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
      }
      BufferedReader answers = process.inputReader(StandardCharsets.UTF_8);
      String answer = answers.readLine();
      if (answer == null) {
        throw new IOException("a probe ended early:\n" + Files.readString(log));
      }
      return Double.parseDouble(answer);
    }
  }
}
