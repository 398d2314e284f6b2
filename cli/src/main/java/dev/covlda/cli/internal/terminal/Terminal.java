package dev.covlda.cli.internal.terminal;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.settings.Forms;
import dev.covlda.io.internal.output.Json;
import java.io.PrintWriter;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A mixin for all printing: results to standard output, the rest to standard error. */
public final class Terminal {
  /** How progress is shown. */
  public enum Style {
    AUTO,
    BAR,
    LINES,
    JSON,
    NONE
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = {"-q", "--quiet"},
      description = "Print no progress and no notes. Results and warnings remain.")
  private boolean quiet;

  @Option(
      names = "--progress",
      paramLabel = "auto|bar|lines|json|none",
      description =
          "How to show progress on standard error. With json, notes and warnings are JSON lines"
              + " too. Default: a bar on a terminal, else lines.")
  private Style style = Style.AUTO;

  private int barWidth;

  /** Prints one line of results. */
  public void result(String line) {
    command.commandLine().getOut().println(safe(line));
  }

  public void result(TextTable table) {
    table.lines().forEach(this::result);
  }

  /** Tells the user something that needs no action. */
  public void note(String message) {
    if (!quiet) {
      say("note", "", message);
    }
  }

  /** Suggests a command to a person. A program that reads JSON has the warnings themselves. */
  public void suggest(String next) {
    if (style != Style.JSON) {
      note("Next: " + next);
    }
  }

  public void warn(String message) {
    warn(Concern.of(Warning.Kind.OTHER, message));
  }

  public synchronized void warn(Concern concern) {
    String message = safeLines(concern.forCommand());
    Json event = new Json().put("event", "warning").put("message", message);
    status(
        style == Style.JSON
            ? event.put("kind", Forms.word(concern.kind())).toString()
            : "Warning: " + message);
  }

  /** Returns a listener that shows progress until it is closed. */
  public ProgressDisplay progress() {
    Style chosen = style;
    if (chosen == Style.AUTO) {
      // Java cannot tell whether standard error is a terminal, so the launcher does.
      Style usual = Boolean.getBoolean("covlda.terminal") ? Style.BAR : Style.LINES;
      chosen = quiet ? Style.NONE : usual;
    }
    return new ProgressDisplay(this, chosen, System::nanoTime);
  }

  public synchronized void say(String event, String prefix, String message) {
    if (style == Style.JSON) {
      status(new Json().put("event", event).put("message", safeLines(message)).toString());
    } else {
      status(prefix + safeLines(message));
    }
  }

  synchronized void status(String line) {
    bar("");
    command.commandLine().getOut().flush();
    command.commandLine().getErr().println(line);
  }

  /** Draws over the last bar. An empty one erases it. */
  synchronized void bar(String text) {
    PrintWriter err = command.commandLine().getErr();
    if (barWidth > text.length()) {
      err.print("\r" + " ".repeat(barWidth) + "\r");
    }
    err.print(text.isEmpty() ? "" : "\r" + text);
    err.flush();
    barWidth = text.length();
  }

  /** Spells out the characters that could move the cursor or reorder the text. */
  public static String safe(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int index = 0; index < text.length(); index++) {
      char c = text.charAt(index);
      boolean reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
      if (Character.isISOControl(c) || reorders) {
        safe.append(String.format(Locale.ROOT, "<U+%04X>", (int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** Keeps line breaks, indenting later lines so that none can pass for a message of its own. */
  public static String safeLines(String text) {
    return String.join("\n  ", text.lines().map(Terminal::safe).toList());
  }
}
