package dev.covlda.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    sortOptions = false,
    description = "Times a full iteration beside variants of it, in alternating bursts.")
final class CompareCommand implements Callable<Integer> {
  @Option(
      names = "--against",
      paramLabel = "CHANGES",
      description =
          "A side that differs in some of the options below, as in engine=mallet or threads=2,chains=2.")
  List<String> variants = new ArrayList<>();

  @Option(
      names = "--peer",
      paramLabel = "COMMAND",
      description =
          "A shell command as a side. For each line it reads, it must sample briefly and print its seconds per sweep.")
  List<String> peers = new ArrayList<>();

  @Mixin Side base;
  @Mixin Race race;

  @Override
  public Integer call() throws IOException {
    if (variants.isEmpty() && peers.isEmpty()) {
      variants.add("engine=mallet");
    }
    Build build = Build.running();
    try (Scratch scratch = Scratch.create()) {
      List<List<String>> commands = new ArrayList<>(List.of(base.command(build, scratch.path())));
      for (String changes : variants) {
        commands.add(base.with(changes).command(build, scratch.path()));
      }
      peers.forEach(peer -> commands.add(List.of("sh", "-c", "exec " + peer)));
      double[][][] seconds = race.run(commands, scratch.path());
      for (int side = 1; side < seconds.length; side++) {
        String name =
            side <= variants.size() ? variants.get(side - 1) : "peer " + (side - variants.size());
        System.out.println(Ratio.of(seconds[0], seconds[side]).describe(name));
      }
    }
    return 0;
  }
}
