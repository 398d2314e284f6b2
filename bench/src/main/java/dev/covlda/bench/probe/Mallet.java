package dev.covlda.bench.probe;

import cc.mallet.topics.ParallelTopicModel;
import cc.mallet.types.Alphabet;
import cc.mallet.types.FeatureSequence;
import cc.mallet.types.Instance;
import cc.mallet.types.InstanceList;
import dev.covlda.Counts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.logging.Level;

/** MALLET's plain LDA on one thread, with fixed priors of 0.1 and its logging off. */
public final class Mallet {
  /** Enough to hide the set-up of one call. */
  public static final int SWEEPS_AT_ONCE = 10;

  private static final double PRIOR = 0.1;

  private final ParallelTopicModel model;

  /** Builds the model and runs its first sweeps, after which it is sparser and faster. */
  public Mallet(Counts counts, int clusters, int warmup) throws IOException {
    Alphabet alphabet = new Alphabet();
    for (int category = 0; category < counts.categories(); category++) {
      alphabet.lookupIndex(Integer.toString(category));
    }
    InstanceList documents = new InstanceList(alphabet, null);
    for (int unit = 0; unit < counts.units(); unit++) {
      FeatureSequence tokens = new FeatureSequence(alphabet, counts.unitTotal(unit));
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        for (int token = 0; token < counts.count(cell); token++) {
          tokens.add(counts.category(cell));
        }
      }
      documents.add(new Instance(tokens, null, unit, null));
    }
    ParallelTopicModel.logger.setLevel(Level.OFF);
    model = new ParallelTopicModel(clusters, PRIOR * clusters, PRIOR);
    model.setRandomSeed(1);
    model.setNumThreads(1);
    model.setOptimizeInterval(0);
    model.setTopicDisplay(0, 0);
    model.printLogLikelihood = false;
    model.addInstances(documents);
    sweep(warmup);
  }

  public void sweep(int times) throws IOException {
    model.setNumIterations(times);
    model.estimate();
  }

  /** Runs as a probe. Takes the table's file, clusters and warm-up. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Mallet mallet =
        new Mallet(
            Table.read(Path.of(arguments[0])).counts(),
            Integer.parseInt(arguments[1]),
            Integer.parseInt(arguments[2]));
    while (Bursts.awaitRequest()) {
      long began = System.nanoTime();
      long sweeps = 0;
      for (; System.nanoTime() - began < Bursts.NANOS; sweeps += SWEEPS_AT_ONCE) {
        mallet.sweep(SWEEPS_AT_ONCE);
      }
      Bursts.answer(System.nanoTime() - began, sweeps);
    }
  }
}
