package dev.covlda.internal.diagnostics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvergenceTest {
  private static final String SCRIPT =
      """
      for (line in readLines(commandArgs(TRUE))) {
        numbers <- as.numeric(strsplit(line, " ")[[1]])
        x <- matrix(numbers[-1], ncol = numbers[1])
        values <- c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x))
        cat(sprintf("%.10g", values), fill = 200)
      }
      """;

  /** Fixed, since the algorithm of java.util.Random is part of its specification. */
  private static final List<double[][]> CASES =
      List.of(
          autoregressive(4, 1000, 0, 0),
          autoregressive(4, 1000, 0.95, 0),
          autoregressive(3, 501, 0.5, 1),
          autoregressive(2, 400, -0.9, 0),
          autoregressive(1, 257, 0.7, 0),
          autoregressive(4, 9, 0.2, 0),
          autoregressive(2, 30, 0.999, 5),
          map(autoregressive(4, 300, 0.6, 0), value -> Math.rint(2 * value)),
          map(autoregressive(4, 300, 0.3, 0.2), value -> 1 / value),
          autoregressive(4, 25_000, 0.99, 0));

  /** R-hat, bulk ESS and tail ESS of each case, as SCRIPT prints them with posterior 1.4.0. */
  private static final String RECORDED =
      """
      1.000124929 3766.47829 3542.004608
      1.036548621 128.2778541 313.7013286
      1.284252756 8.52793957 67.64637355
      1.006452142 2322.47199 395.8941543
      0.998593783 71.99820244 131.7377028
      1.441226208 16 16
      2.304396497 3.707789305 24.02745995
      1.007466822 282.0819036 490.3112451
      1.015265999 1048.641002 1116.213947
      1.007566187 537.4045778 1109.85878
      """;

  @Test
  void matchesValuesRecordedFromPosterior() {
    assertMatches(RECORDED);
  }

  @Test
  void matchesTheInstalledPosteriorPackage(@TempDir Path folder) throws Exception {
    assumeTrue(
        Boolean.getBoolean("covlda.strict") || hasPosterior(), "needs R's posterior package");
    Path script = Files.writeString(folder.resolve("diagnose.R"), SCRIPT);
    Path chains =
        Files.write(
            folder.resolve("chains.txt"), CASES.stream().map(ConvergenceTest::line).toList());
    Process process =
        new ProcessBuilder("Rscript", script.toString(), chains.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    assertMatches(printed);
  }

  @Test
  void isUndefinedForConstantShortOrInfiniteDraws() {
    for (double[][] chains :
        List.of(
            new double[2][50],
            autoregressive(4, 3, 0, 0),
            map(autoregressive(2, 50, 0, 0), value -> value > 1 ? 1 / 0.0 : value))) {
      assertThat(Convergence.rhat(chains)).isNaN();
      assertThat(Convergence.essBulk(chains)).isNaN();
      assertThat(Convergence.essTail(chains)).isNaN();
    }
  }

  @Test
  void callsAChainFrozenWhenItStopsOrHardlyMoves() {
    double[] moving = autoregressive(1, 200, 0.99, 0)[0];
    double[] stops = moving.clone();
    Arrays.fill(stops, 90, 200, 1);
    double[] crawls = new double[200];
    Arrays.setAll(crawls, draw -> moving[draw / 40]);
    double[] rejectsSome = new double[200];
    Arrays.setAll(rejectsSome, draw -> moving[draw / 5]);

    assertThat(Convergence.frozen(stops)).isTrue();
    assertThat(Convergence.frozen(crawls)).isTrue();
    assertThat(Convergence.frozen(moving)).isFalse();
    assertThat(Convergence.frozen(rejectsSome)).isFalse();
    assertThat(Convergence.frozen(new double[] {1})).isFalse();
  }

  private static void assertMatches(String table) {
    List<String> lines = table.lines().toList();
    assertThat(lines).hasSize(CASES.size());
    for (int index = 0; index < lines.size(); index++) {
      double[][] chains = CASES.get(index);
      double[] ours = {
        Convergence.rhat(chains), Convergence.essBulk(chains), Convergence.essTail(chains)
      };
      String[] theirs = lines.get(index).split(" ");
      for (int column = 0; column < ours.length; column++) {
        assertThat(ours[column])
            .as("case %d, column %d", index, column)
            .isCloseTo(Double.parseDouble(theirs[column]), withinPercentage(1e-6));
      }
    }
  }

  private static boolean hasPosterior() throws InterruptedException {
    try {
      return new ProcessBuilder("Rscript", "-e", "invisible(find.package('posterior'))")
              .start()
              .waitFor()
          == 0;
    } catch (IOException missing) {
      return false;
    }
  }

  private static String line(double[][] chains) {
    return Arrays.stream(Pooled.values(chains))
        .mapToObj(Double::toHexString)
        .collect(Collectors.joining(" ", chains.length + " ", ""));
  }

  private static double[][] autoregressive(int chains, int length, double memory, double gap) {
    Random random = new Random(length);
    double[][] draws = new double[chains][length];
    for (int chain = 0; chain < chains; chain++) {
      double state = 0;
      for (int draw = 0; draw < length; draw++) {
        state = memory * state + random.nextGaussian();
        draws[chain][draw] = state + gap * chain;
      }
    }
    return draws;
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    for (double[] chain : chains) {
      Arrays.setAll(chain, draw -> function.applyAsDouble(chain[draw]));
    }
    return chains;
  }
}
