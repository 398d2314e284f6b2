package dev.covlda.internal.result;

/** A view of every {@code stride}-th draw of each chain. */
public record ThinnedDraws(Draws source, int stride) implements Draws {
  /** Returns evenly spaced draws: no more than the limit in all, but one at least of each chain. */
  public static Draws atMost(Draws draws, int limit) {
    int perChain = Math.max(1, limit / draws.chains());
    int stride = (draws.length() - 1) / perChain + 1;
    return stride == 1 ? draws : new ThinnedDraws(draws, stride);
  }

  @Override
  public DrawLayout layout() {
    return source.layout();
  }

  @Override
  public int chains() {
    return source.chains();
  }

  @Override
  public int length() {
    return (source.length() - 1) / stride + 1;
  }

  @Override
  public void read(int chain, int draw, double[] row) {
    source.read(chain, draw * stride, row);
  }
}
