package dev.covlda.io.internal.facade;

import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import dev.covlda.io.FittedModel;
import dev.covlda.io.Fitter;
import dev.covlda.io.Score;
import dev.covlda.io.Selection;
import dev.covlda.io.Simulator;
import dev.covlda.io.internal.task.Compared;
import dev.covlda.io.internal.task.FitJob;
import dev.covlda.io.internal.task.Input;
import dev.covlda.io.internal.task.OpenFit;
import dev.covlda.io.internal.task.Openers;
import dev.covlda.io.internal.task.ReadRequest;
import dev.covlda.io.internal.task.Scored;
import dev.covlda.io.internal.task.Simulating;

/**
 * Opens a public object. A command does its work through the public methods, and comes here for
 * what only a command needs: its terminal, its record of the flags, and details to print.
 */
public final class Inside {
  private Inside() {}

  public static Input of(Data data) {
    return (Input) Openers.open(data);
  }

  public static ReadRequest of(DataReader reader) {
    return (ReadRequest) Openers.open(reader);
  }

  public static FitJob of(Fitter fitter) {
    return (FitJob) Openers.open(fitter);
  }

  public static OpenFit of(FittedModel fit) {
    return (OpenFit) Openers.open(fit);
  }

  public static Scored of(Score score) {
    return (Scored) Openers.open(score);
  }

  public static Compared of(Selection selection) {
    return (Compared) Openers.open(selection);
  }

  public static Simulating of(Simulator simulator) {
    return (Simulating) Openers.open(simulator);
  }
}
