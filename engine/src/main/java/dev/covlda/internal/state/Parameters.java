package dev.covlda.internal.state;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;

/** The live values of all that units share. Given these, units are independent. */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Phi, as [category * stride + cluster]. */
  public final float[] composition;

  public final Regression regression;

  /** That of the units' totals, which is used where they are separate. */
  public final Regression total;

  /** Each category's c = -log(1 - p), under clumps. */
  public final double[] clumping;

  /**
   * What has been added to every cluster's coefficients since the last allocation. The next one
   * takes as much from each unit's own offset, so that no rate changes.
   */
  public final double[] commonShift;

  public double concentration;
  private final ChainSpec spec;

  public Parameters(ChainSpec spec) {
    this.spec = spec;
    composition = new float[Math.multiplyExact(spec.categories(), spec.stride())];
    regression = new Regression(spec, spec.clusters(), spec.dispersions());
    total = new Regression(spec, 1, 1);
    clumping = new double[spec.clumped() ? spec.categories() : 0];
    Arrays.fill(clumping, 1);
    commonShift = new double[spec.terms()];
    concentration = spec.fixedConcentration().orElse(0.3);
  }

  public Regression of(Response response) {
    return response == Response.TOTAL ? total : regression;
  }

  /** Returns a copy of phi, as [cluster * categories + category]. */
  public float[] compositionByCluster() {
    int categories = spec.categories();
    int stride = spec.stride();
    float[] copy = new float[spec.clusters() * categories];
    for (int category = 0; category < categories; category++) {
      for (int cluster = 0; cluster < spec.clusters(); cluster++) {
        copy[cluster * categories + category] = composition[category * stride + cluster];
      }
    }
    return copy;
  }

  /** Sets phi from [cluster * categories + category]. */
  public void setComposition(float[] byCluster) {
    int categories = spec.categories();
    int stride = spec.stride();
    for (int category = 0; category < categories; category++) {
      for (int cluster = 0; cluster < spec.clusters(); cluster++) {
        float share = byCluster[cluster * categories + category];
        composition[category * stride + cluster] = Math.max(CellKernel.FLOOR, share);
      }
    }
  }

  /** Leaves out the padding, so that a machine with another vector width can read it. */
  public void write(DataOutput out) throws IOException {
    ArrayCodec.write(out, compositionByCluster());
    ArrayCodec.write(out, regression.coefficients);
    ArrayCodec.write(out, regression.dispersion);
    out.writeDouble(concentration);
  }

  public void read(DataInput in) throws IOException {
    float[] byCluster = new float[spec.clusters() * spec.categories()];
    ArrayCodec.read(in, byCluster);
    setComposition(byCluster);
    ArrayCodec.read(in, regression.coefficients);
    ArrayCodec.read(in, regression.dispersion);
    concentration = in.readDouble();
  }
}
