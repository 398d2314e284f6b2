package dev.covlda.internal.search;

import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.store.ListCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The highest peaks with different clusters that a search has reached, highest first. */
final class Summits {
  /** A smaller gain is only the same peak climbed further. */
  static final double REAL_GAIN = 3;

  private final Terrain terrain;
  private final int most;
  private final double spread;
  private final List<Peak> peaks = new ArrayList<>();

  Summits(Terrain terrain, int most) {
    this.terrain = terrain;
    this.most = most;
    spread = Terrain.spread(terrain.counts(), terrain.spec().clusters());
  }

  /** Keeps a peak if it is high enough, and returns whether it is news. */
  boolean offer(Peak peak) {
    if (peaks.size() == most && peak.height <= peaks.get(most - 1).height) {
      return false;
    }
    List<Peak> replaced =
        most == 1 ? List.copyOf(peaks) : peaks.stream().filter(peak::sameClusters).toList();
    double before =
        replaced.stream().mapToDouble(each -> each.height).max().orElse(Double.NEGATIVE_INFINITY);
    if (peak.height <= before) {
      return false;
    }
    peaks.removeAll(replaced);
    peaks.add(peak);
    peaks.sort(Comparator.comparingDouble(each -> -each.height));
    peaks.subList(Math.min(most, peaks.size()), peaks.size()).clear();
    return peak.height > before + REAL_GAIN && contenders().contains(peak);
  }

  /** Returns those so near the top that the sampler might rank them first. */
  List<Peak> contenders() {
    return peaks.stream().filter(peak -> peak.height >= peaks.get(0).height - spread).toList();
  }

  List<Peak> all() {
    return List.copyOf(peaks);
  }

  /** Draws one, the higher ones more often. */
  Peak draw(RandomStream random) {
    return peaks.get(Math.min(random.nextInt(peaks.size()), random.nextInt(peaks.size())));
  }

  /** Returns the height below which a variation of one of these is not worth finishing. */
  double bar(Peak varied) {
    double lowest = peaks.size() == most ? peaks.get(most - 1).height : Double.NEGATIVE_INFINITY;
    return Math.max(lowest, varied.height - spread);
  }

  void write(DataOutput out) throws IOException {
    ListCodec.write(
        out,
        peaks,
        peak -> {
          ListCodec.write(out, peak.clusters, cluster -> cluster.write(out));
          out.writeDouble(peak.height);
        });
  }

  void read(DataInput in) throws IOException {
    peaks.addAll(
        ListCodec.read(
            in,
            () -> new Peak(ListCodec.read(in, () -> Cluster.read(in, terrain)), in.readDouble())));
  }
}
