package dev.covlda.internal.checks;

import dev.covlda.internal.math.PointTree;
import dev.covlda.internal.math.Streams;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Pairs of units that share a group or lie close together, among a bounded number of units. */
final class Pairs {
  private static final int ENOUGH_UNITS = 2000;
  private static final int MOST_PLACES = 20_000;
  private static final int GROUP_MATES = 10;
  private static final int PLACE_MATES = 2;
  private static final int NEIGHBOURS = 4;

  /** Two different units, the lower first. */
  record Pair(int one, int other) {}

  private final Set<Pair> pairs = new LinkedHashSet<>();
  private final BitSet units = new BitSet();
  private int unitCount;

  /** Takes units in the order given, which should be random, until it has enough. */
  Pairs(Suspect suspect, int[] order) {
    List<IntList> levels = levels(suspect, order);
    if (suspect.isGrouping()) {
      pairWithinGroups(levels);
    } else if (!levels.isEmpty()) {
      pairNeighbours(suspect, levels.subList(0, Math.min(MOST_PLACES, levels.size())));
    }
  }

  Set<Pair> all() {
    return pairs;
  }

  BitSet units() {
    return units;
  }

  /** Returns the units at each distinct value. Values are told apart by a hash of 64 bits. */
  private static List<IntList> levels(Suspect suspect, int[] order) {
    var levels = new Long2ObjectLinkedOpenHashMap<IntList>();
    for (int unit : order) {
      long key = 0;
      boolean known = true;
      for (double value : suspect.place(unit)) {
        key = Streams.child(key, Double.doubleToLongBits(value));
        known &= Double.isFinite(value);
      }
      if (known) {
        levels.computeIfAbsent(key, unseen -> new IntArrayList(1)).add(unit);
      }
    }
    return new ArrayList<>(levels.values());
  }

  private void pairWithinGroups(List<IntList> groups) {
    int most = Math.max(2 * GROUP_MATES, ENOUGH_UNITS / Math.max(1, groups.size()));
    for (int group = 0; group < groups.size() && unitCount < ENOUGH_UNITS; group++) {
      pairWithin(groups.get(group), most, GROUP_MATES);
    }
  }

  private void pairNeighbours(Suspect suspect, List<IntList> places) {
    double[][] points = new double[places.size()][];
    Arrays.setAll(points, place -> suspect.place(places.get(place).getInt(0)));
    PointTree tree = new PointTree(points);
    int most = Math.max(2 * PLACE_MATES, ENOUGH_UNITS / points.length);
    for (int place = 0; place < points.length && unitCount < ENOUGH_UNITS; place++) {
      IntList here = places.get(place);
      pairWithin(here, most, PLACE_MATES);
      for (int rank : tree.nearest(points[place], NEIGHBOURS + 1, points.length)) {
        IntList there = places.get(tree.point(rank));
        for (int at = 0; at < Math.min(most, Math.min(here.size(), there.size())); at++) {
          add(here.getInt(at), there.getInt(at));
        }
      }
    }
  }

  /** A few mates for each unit keep the cost linear, and the sum over pairs close to normal. */
  private void pairWithin(IntList members, int most, int mates) {
    for (int at = 1; at < Math.min(most, members.size()); at++) {
      for (int before = Math.max(0, at - mates); before < at; before++) {
        add(members.getInt(before), members.getInt(at));
      }
    }
  }

  private void add(int one, int other) {
    if (one != other && pairs.add(new Pair(Math.min(one, other), Math.max(one, other)))) {
      unitCount += (units.get(one) ? 0 : 1) + (units.get(other) ? 0 : 1);
      units.set(one);
      units.set(other);
    }
  }
}
