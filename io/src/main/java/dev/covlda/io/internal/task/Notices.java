package dev.covlda.io.internal.task;

import dev.covlda.Warning;
import dev.covlda.internal.advice.Concern;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The warnings and notes of one piece of work. Any thread may add to them. */
public final class Notices {
  private final Set<Concern> warnings = new LinkedHashSet<>();
  private final List<Concern> notes = new ArrayList<>();
  private Consumer<Concern> onWarning = warning -> {};
  private Consumer<String> onNote = note -> {};

  /** Has each later one shown as it arises, as a command does. */
  public synchronized void showWith(Consumer<Concern> warn, Consumer<String> note) {
    onWarning = warn;
    onNote = note;
  }

  /** Returns an empty set that is shown as this one is. */
  synchronized Notices fresh() {
    Notices fresh = new Notices();
    fresh.showWith(onWarning, onNote);
    return fresh;
  }

  /** Returns a set that begins with these warnings. */
  synchronized Notices continued() {
    Notices continued = fresh();
    continued.warnings.addAll(warnings);
    return continued;
  }

  /** Adds a warning, unless it is there already. */
  public synchronized void warn(Concern warning) {
    if (warnings.add(warning)) {
      onWarning.accept(warning);
    }
  }

  public void warn(Warning.Kind kind, Object... parts) {
    warn(Concern.of(kind, parts));
  }

  synchronized void note(Object... parts) {
    Concern note = Concern.of(Warning.Kind.OTHER, parts);
    notes.add(note);
    onNote.accept(note.forCommand());
  }

  public synchronized List<Concern> concerns() {
    return List.copyOf(warnings);
  }

  public List<Warning> warnings() {
    return concerns().stream().map(Concern::forBuilder).toList();
  }

  public synchronized List<String> notes() {
    return notes.stream().map(note -> note.forBuilder().message()).toList();
  }
}
