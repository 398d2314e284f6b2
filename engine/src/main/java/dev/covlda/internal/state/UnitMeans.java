package dev.covlda.internal.state;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Supplier;

/** Running means for each unit and cluster, as [unit * clusters + cluster]. */
public final class UnitMeans implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int clusters;
  private final double[] abundanceSum;
  private final float[] rateShare;
  private int draws;

  public UnitMeans(int units, int clusters) {
    this.clusters = clusters;
    abundanceSum = new double[Math.multiplyExact(units, clusters)];
    rateShare = new float[abundanceSum.length];
  }

  public void beginDraw() {
    draws++;
  }

  /** Adds a unit's rates, which begin at {@code from} and have the given sum. */
  public void addRates(int unit, float[] rates, int from, double total, ArrayMath math) {
    math.blend(rates, from, (float) (1 / total), 1f / draws, rateShare, unit * clusters, clusters);
  }

  public void addAbundance(int index, int tokens) {
    abundanceSum[index] += tokens;
  }

  public double abundance(int index) {
    return abundanceSum[index] / draws;
  }

  public double rateShare(int index) {
    return rateShare[index];
  }

  /** Adds to tables of pooled means, whose cluster k is cluster {@code own[k]} here. */
  public void addTo(float[] abundances, float[] rateShares, int[] own, double weight) {
    for (int first = 0; first < abundances.length; first += clusters) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        abundances[first + cluster] += (float) (weight * abundance(first + own[cluster]));
        rateShares[first + cluster] += (float) (weight * rateShare(first + own[cluster]));
      }
    }
  }

  /** Returns the means of some units. */
  public UnitMeans select(int[] units) {
    UnitMeans selected = new UnitMeans(units.length, clusters);
    for (int row = 0; row < units.length; row++) {
      selected.copy(this, units[row], row, 1);
    }
    return selected;
  }

  /** Takes over the means of a run of units, from another table of the same draws. */
  public void copy(UnitMeans source, int from, int to, int units) {
    draws = source.draws;
    int length = units * clusters;
    System.arraycopy(source.abundanceSum, from * clusters, abundanceSum, to * clusters, length);
    System.arraycopy(source.rateShare, from * clusters, rateShare, to * clusters, length);
  }

  /** Returns these means beside the compositions'. */
  public Means with(double[][] composition) {
    float[] abundance = new float[abundanceSum.length];
    for (int index = 0; index < abundance.length; index++) {
      abundance[index] = (float) abundance(index);
    }
    return new Means(composition, abundance, rateShare.clone());
  }

  /** Returns the section of some means, which are asked for only when it is used. */
  public static Section section(Supplier<UnitMeans> means) {
    return Section.of("unit-means", out -> means.get().write(out), in -> means.get().read(in));
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(draws);
    ArrayCodec.write(out, abundanceSum);
    ArrayCodec.write(out, rateShare);
  }

  public void read(DataInput in) throws IOException {
    draws = in.readInt();
    ArrayCodec.read(in, abundanceSum);
    ArrayCodec.read(in, rateShare);
  }
}
