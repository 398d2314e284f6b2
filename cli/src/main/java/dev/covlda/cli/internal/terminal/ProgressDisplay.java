package dev.covlda.cli.internal.terminal;

import dev.covlda.Progress;
import dev.covlda.cli.internal.terminal.Terminal.Style;
import dev.covlda.io.internal.output.Json;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Shows progress and the time left, as a bar, plain lines or JSON lines. */
public final class ProgressDisplay implements Consumer<Progress>, AutoCloseable {
  private static final int BAR_CELLS = 24;

  private final Terminal terminal;
  private final Style style;
  private final LongSupplier nanoTime;
  private final long started;
  private boolean resumed;
  private double lastShown = Double.NEGATIVE_INFINITY;
  private double firstSeen = Double.NaN;
  private long lastDone;
  private long doneHere;

  public ProgressDisplay(Terminal terminal, Style style, LongSupplier nanoTime) {
    this.terminal = terminal;
    this.style = style;
    this.nanoTime = nanoTime;
    started = nanoTime.getAsLong();
  }

  /** Declares that a leap in progress is work from a checkpoint, which says nothing of speed. */
  public synchronized void resuming() {
    resumed = true;
  }

  @Override
  public synchronized void accept(Progress progress) {
    if (style == Style.NONE) {
      return;
    }
    double now = (nanoTime.getAsLong() - started) / 1e9;
    long step = progress.done() - lastDone;
    if (Double.isNaN(firstSeen) || step < 0) {
      firstSeen = now;
      doneHere = 0;
    } else {
      doneHere += resumed ? Math.min(1, step) : step;
    }
    lastDone = progress.done();
    boolean last = step > 0 && progress.done() == progress.total() && style == Style.JSON;
    if (last || now - lastShown >= pause(now)) {
      lastShown = now;
      show(progress, now);
    }
  }

  /** Lines thin out as a run goes on, to keep a day's log short. */
  private double pause(double now) {
    return switch (style) {
      case BAR -> 0.2;
      case JSON -> 1;
      default -> Math.min(300, Math.max(5, now / 10));
    };
  }

  private void show(Progress progress, double now) {
    double spent = now - firstSeen;
    double left =
        doneHere > 0 && spent >= 0.5
            ? spent / doneHere * (progress.total() - progress.done())
            : Double.NaN;
    if (style == Style.JSON) {
      terminal.status(
          new Json()
              .put("event", "progress")
              .put("phase", progress.phase())
              .put("done", progress.done())
              .put("total", progress.total())
              .put("seconds", Math.rint(now * 100) / 100)
              .put("seconds_left", Math.rint(left * 100) / 100)
              .toString());
      return;
    }
    double part = Math.min(1, progress.done() / (double) Math.max(1, progress.total()));
    String text =
        String.format(Locale.ROOT, "%3d%% %s", (int) (100 * part), Terminal.safe(progress.phase()))
            + (Double.isNaN(left) ? "" : ", " + Durations.describe(left) + " left");
    if (style == Style.BAR) {
      int filled = (int) (BAR_CELLS * part);
      terminal.bar("[" + "#".repeat(filled) + ".".repeat(BAR_CELLS - filled) + "] " + text);
    } else {
      terminal.status(text);
    }
  }

  @Override
  public void close() {
    terminal.bar("");
  }
}
