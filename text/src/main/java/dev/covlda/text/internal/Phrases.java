package dev.covlda.text.internal;

import dev.covlda.text.internal.Word.Gap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Terms of several words: the user's own, in a tree by their words, and n-grams. */
final class Phrases {
  private final Map<String, Phrases> longer = new HashMap<>();
  private @Nullable String name;

  /** Adds a phrase. Of two that have the same words, the first gives the name. */
  void add(List<Word> words, String spelling) {
    Phrases node = this;
    for (Word word : words) {
      node = node.longer.computeIfAbsent(word.text(), key -> new Phrases());
    }
    node.name = node.name == null ? spelling : node.name;
  }

  /** Puts one word in the place of each phrase, from the left and the longest first. */
  List<Word> join(List<Word> words) {
    if (longer.isEmpty()) {
      return words;
    }
    List<Word> joined = new ArrayList<>();
    int start = 0;
    while (start < words.size()) {
      Word found = words.get(start);
      int end = start + 1;
      Phrases node = longer.get(found.text());
      for (int next = start + 1; node != null; next++) {
        if (node.name != null) {
          found = new Word(node.name, true, found.before());
          end = next;
        }
        boolean goesOn = next < words.size() && words.get(next).before() != Gap.BREAK;
        node = goesOn ? node.longer.get(words.get(next).text()) : null;
      }
      joined.add(found);
      start = end;
    }
    return joined;
  }

  /** Passes on each counted word, and each run of up to {@code longest} that stand side by side. */
  static void forEachNgram(List<Word> words, int longest, Consumer<String> action) {
    for (int start = 0; start < words.size(); start++) {
      String run = "";
      for (int at = start; at < Math.min(words.size(), start + longest); at++) {
        Word word = words.get(at);
        if (!word.counted() || (at > start && word.before() == Gap.BREAK)) {
          break;
        }
        run =
            at == start ? word.text() : run + (word.before() == Gap.NONE ? "" : " ") + word.text();
        action.accept(run);
      }
    }
  }
}
