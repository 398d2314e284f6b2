package dev.covlda.cli.internal.options;

import dev.covlda.io.DataReader;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.output.Json;

/** The library names an option as its flag does, but for the dashes. */
public final class Flags {
  private Flags() {}

  /** Hands options to the library, and words its refusal for the command. */
  public static void give(Runnable options) {
    try {
      options.run();
    } catch (IllegalArgumentException e) {
      throw new InputException("--" + e.getMessage(), e);
    }
  }

  /** Returns a reader that follows the reading flags. */
  public static DataReader reader(ReadingOptions reading) {
    DataReader reader = new DataReader();
    Inside.of(reader).adopt(reading.settings(), new Json(), reading.files());
    return reader;
  }
}
