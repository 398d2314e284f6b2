package dev.covlda.spark.internal.chain;

import dev.covlda.internal.gibbs.NewtonSums;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.state.UnitSum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The round of a sweep. It also does whatever the rest of the iteration is known to want, which
 * would otherwise take rounds of its own.
 *
 * @param newton for each of the chain's responses, the sums with which its regression will begin
 * @param kept whether to bring the abundances of the driver's units, for a draw
 * @param snapshot where to save the state after the sweep, if anywhere
 */
record SweepQuestion(
    ChainSpec spec, List<NewtonSums> newton, boolean kept, @Nullable Snapshot snapshot)
    implements Resident.Question {

  /** Returns how many parts a response's regression has. */
  static int parts(ChainSpec spec, Response response) {
    return response == Response.CLUSTERS ? spec.clusters() : 1;
  }

  /** The tally's sums come first, and then those of each response. */
  private int offset(int response) {
    return Tally.sums(spec) + IntStream.range(0, response).map(this::width).sum();
  }

  private int width(int response) {
    return parts(spec, spec.responses().get(response)) * newton.get(response).width();
  }

  @Override
  public void answer(Resident resident, Reply reply) {
    double[] all = Arrays.copyOf(resident.tally().sums, offset(newton.size()));
    for (int response = 0; response < newton.size(); response++) {
      double[] sums = new double[width(response)];
      resident.units().sum(spec.responses().get(response), newton.get(response), sums);
      System.arraycopy(sums, 0, all, offset(response), sums.length);
    }
    reply.sums.add(resident.partition, all);
    reply.addCounts(spec, resident.tally());
    if (kept) {
      int clusters = spec.clusters();
      int[] abundance = resident.units().abundanceByUnit();
      reply.pieces.put(
          resident.partition,
          Arrays.stream(resident.sampled())
              .flatMap(unit -> Arrays.stream(abundance, unit * clusters, (unit + 1) * clusters))
              .toArray());
    }
    if (snapshot != null) {
      resident.save(snapshot);
    }
  }

  Answer read(Reply reply) {
    System.arraycopy(reply.sums.total(), 0, reply.counts().sums, 0, Tally.sums(spec));
    return new Answer(this, reply);
  }

  /** What all partitions answered. */
  record Answer(SweepQuestion asked, Reply reply) {
    Tally tally() {
      return reply.counts();
    }

    /** Writes a sum if it came with the sweep, and returns whether it did. */
    boolean copySums(Response response, UnitSum sum, double[] out) {
      int index = asked.spec.responses().indexOf(response);
      if (!asked.newton.get(index).sameAs(sum)) {
        return false;
      }
      System.arraycopy(reply.sums.total(), asked.offset(index), out, 0, asked.width(index));
      return true;
    }

    int[] abundanceByUnit() {
      if (!asked.kept) {
        throw new IllegalStateException("only a kept sweep brings the units' abundances");
      }
      return reply.pieces.values().stream()
          .flatMapToInt(piece -> IntStream.of((int[]) piece))
          .toArray();
    }
  }
}
