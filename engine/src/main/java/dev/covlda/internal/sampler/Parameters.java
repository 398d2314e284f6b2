package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;

/** The live values of all that units share. Given these, units are independent. */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Phi, as [category * stride + cluster]. */
  final float[] composition;

  /** Beta on the sampler's scale, as [cluster * terms + term]. */
  final double[] coefficients;

  /** N for each cluster, repeated when shared. */
  final double[] dispersion;

  double concentration;
  private final ChainSpec spec;

  public Parameters(ChainSpec spec) {
    this.spec = spec;
    composition = new float[Math.multiplyExact(spec.categories(), spec.stride())];
    coefficients = new double[spec.clusters() * spec.terms()];
    dispersion = new double[spec.clusters()];
    Arrays.fill(dispersion, Math.min(1, spec.priors().maxDispersion() / 2));
    Double fixed = spec.priors().concentration();
    concentration = fixed == null ? 0.3 : fixed;
  }

  public double[] coefficients() {
    return coefficients;
  }

  public double[] dispersion() {
    return dispersion;
  }

  public double concentration() {
    return concentration;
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
  void write(DataOutput out) throws IOException {
    ArrayCodec.write(out, compositionByCluster());
    ArrayCodec.write(out, coefficients);
    ArrayCodec.write(out, dispersion);
    out.writeDouble(concentration);
  }

  void read(DataInput in) throws IOException {
    float[] byCluster = new float[spec.clusters() * spec.categories()];
    ArrayCodec.read(in, byCluster);
    setComposition(byCluster);
    ArrayCodec.read(in, coefficients);
    ArrayCodec.read(in, dispersion);
    concentration = in.readDouble();
  }
}
