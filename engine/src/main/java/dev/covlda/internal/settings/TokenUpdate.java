package dev.covlda.internal.settings;

import dev.covlda.Counts;
import java.util.Optional;
import java.util.stream.IntStream;

/** A way to allocate tokens, with what it costs beyond the tables that every chain has. */
public enum TokenUpdate {
  BLOCKED {
    @Override
    public double bytes(Counts counts, int clusters) {
      return 0;
    }

    @Override
    public double nanos(Counts counts, int clusters) {
      return counts.cells() * (3 + 0.2 * clusters)
          + Math.min(4.0 * counts.tokens(), 30.0 * clusters * counts.cells());
    }

    @Override
    public Optional<String> refusal(Counts counts) {
      return Optional.empty();
    }
  },

  COLLAPSED {
    @Override
    public double bytes(Counts counts, int clusters) {
      return 4.0 * counts.tokens();
    }

    @Override
    public double nanos(Counts counts, int clusters) {
      return counts.tokens() * (30.0 + clusters);
    }

    @Override
    public Optional<String> refusal(Counts counts) {
      return Optional.of("over 2 billion tokens need the blocked kernel")
          .filter(reason -> counts.tokens() > 2_000_000_000L);
    }
  },

  /** The update that the paper prints, which is biased. */
  PUBLISHED {
    /** Counts by cell and cluster, with padding. */
    @Override
    public double bytes(Counts counts, int clusters) {
      return 6.0 * (2 + clusters) * counts.cells();
    }

    @Override
    public double nanos(Counts counts, int clusters) {
      return clusters * (2.0 * counts.tokens() + 3.0 * counts.cells());
    }

    /** It counts in floats, which hold whole numbers only so far. */
    @Override
    public Optional<String> refusal(Counts counts) {
      return IntStream.range(0, counts.units()).anyMatch(unit -> counts.unitTotal(unit) > 8_000_000)
          ? Optional.of("a unit with over 8 million tokens needs a method other than published")
          : Optional.empty();
    }
  };

  /** Returns the memory of one chain's tokens. */
  public abstract double bytes(Counts counts, int clusters);

  /** Returns the time of one sweep on a recent server core. */
  public abstract double nanos(Counts counts, int clusters);

  /** Returns why it cannot take a table, if it cannot. */
  public abstract Optional<String> refusal(Counts counts);
}
