package dev.covlda.internal.kernel;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Chooses between the vector and the scalar loops. */
public enum Kernels {
  SCALAR,
  VECTOR;

  private static final @Nullable String FALLBACK_REASON = findFallbackReason();

  /** Returns the fastest kernels that this JVM can run. */
  public static Kernels best() {
    return FALLBACK_REASON == null ? VECTOR : SCALAR;
  }

  /** Returns why {@link #best} is scalar and what to do about it, or null when it is not. */
  public static @Nullable String fallbackReason() {
    return FALLBACK_REASON;
  }

  private static @Nullable String findFallbackReason() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return "the Vector API is off; start Java with --add-modules=jdk.incubator.vector";
    }
    String objection = Intrinsics.objection();
    if (objection != null) {
      return objection;
    }
    int lanes = VECTOR.lanes();
    return lanes < 4 || lanes > 16 ? "this processor has no vectors of 128 to 512 bits" : null;
  }

  /** Returns words that differ wherever the draws of one seed may. */
  public String description() {
    String width = this == VECTOR ? "vector " + 32 * lanes() + "-bit" : "scalar";
    return width + " " + System.getProperty("os.arch");
  }

  /** Returns the floats in a row of rates or compositions: the clusters, then zeros. */
  public int stride(int clusters) {
    int lanes = lanes();
    return (clusters + lanes - 1) / lanes * lanes;
  }

  /** Returns the floats in a vector. */
  public int lanes() {
    return this == VECTOR ? Species.floatLanes() : 1;
  }

  /**
   * Returns a kernel for one thread. It is a {@link CountingKernel} while rows are short, since
   * that compares each token with whole rows.
   */
  public SearchKernel searchKernel(int clusters) {
    if (this == SCALAR) {
      return new ScalarSearchKernel(clusters);
    }
    if (clusters <= VectorCountingKernel.MAX_ROWS * lanes()) {
      return new VectorCountingKernel(clusters, stride(clusters));
    }
    return lanes() == 16
        ? new VectorGatherKernel(clusters, stride(clusters))
        : new VectorSearchKernel(clusters, stride(clusters));
  }

  /** Returns bulk uniforms for one thread, which take their bits from a source. */
  public Uniforms uniforms(UniformRandomProvider source) {
    return this == VECTOR ? new VectorUniforms(source) : new ScalarUniforms(source);
  }

  /** Returns array functions for one thread. */
  public ArrayMath arrayMath() {
    return this == VECTOR ? new VectorArrayMath() : new ScalarArrayMath();
  }

  /** Returns a kernel that any thread may use. */
  public ClumpKernel clumpKernel() {
    return this == VECTOR ? new VectorClumpKernel() : new ScalarClumpKernel();
  }

  /** Returns a binomial kernel for one thread. */
  public BinomialKernel binomialKernel() {
    return this == VECTOR ? new VectorBinomialKernel() : new ScalarBinomialKernel();
  }

  /** Returns a gradient kernel for one thread. */
  public GradientKernel gradientKernel(int clusters) {
    return this == VECTOR
        ? new VectorGradientKernel(stride(clusters))
        : new ScalarGradientKernel(clusters);
  }

  /** Returns whether a table is full enough for a {@link DenseGradientKernel}. */
  public boolean denseGradientPays(long units, int categories, long cells) {
    // A cell costs the sparse kernel as much as two thirds of a vector of entries costs this one.
    return this == VECTOR && 2 * cells >= 3 * units * (categories / lanes() + 3);
  }

  /** Returns a kernel for one thread, where {@link #denseGradientPays}. */
  public DenseGradientKernel denseGradientKernel(int clusters, int categories) {
    return new VectorDenseGradientKernel(clusters, categories, stride(clusters));
  }

  /**
   * Returns a token kernel for one thread. Loading a vector just after writing one of its lanes
   * stalls, which a few clusters cannot repay.
   */
  public TokenKernel tokenKernel(int clusters) {
    return this == VECTOR && clusters > 8
        ? new VectorTokenKernel(clusters, stride(clusters))
        : new ScalarTokenKernel(clusters, stride(clusters));
  }
}
