package dev.covlda.text.internal;

import java.io.IOException;
import java.lang.Character.UnicodeScript;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.jspecify.annotations.Nullable;

/** Judges whether Chinese or Japanese has had spaces put between its words. */
final class Segmentation {
  private static final int ENOUGH_CHARACTERS = 20_000;

  /** Words average under two characters, and the clauses between punctuation marks about ten. */
  private static final int LONGEST_MEAN_WORD = 3;

  private static final char FIRST_CHARACTER = 0x2e80;
  private static final char LONG_VOWEL = 0x30fc;

  private long characters;
  private long runs;
  private long spaces;

  static boolean applies(CharSequence text) {
    return text.chars().anyMatch(c -> c >= FIRST_CHARACTER)
        && text.codePoints().anyMatch(Segmentation::isUnspaced);
  }

  /** Returns whether a character is of a script that is written without spaces between words. */
  private static boolean isUnspaced(int character) {
    if (character < FIRST_CHARACTER) {
      return false;
    }
    UnicodeScript script = UnicodeScript.of(character);
    return script == UnicodeScript.HAN
        || script == UnicodeScript.HIRAGANA
        || script == UnicodeScript.KATAKANA
        || character == LONG_VOWEL;
  }

  void weigh(String text) {
    boolean inRun = false;
    boolean onlySpacesSinceRun = false;
    for (int character : text.codePoints().toArray()) {
      boolean unspaced = isUnspaced(character);
      characters += unspaced ? 1 : 0;
      if (unspaced && !inRun) {
        runs++;
        spaces += onlySpacesSinceRun ? 1 : 0;
      }
      onlySpacesSinceRun = character == ' ' && (inRun || onlySpacesSinceRun);
      inRun = unspaced;
    }
  }

  boolean hasEnough() {
    return characters >= ENOUGH_CHARACTERS;
  }

  /** The runs of characters must be short, and half of them must follow another after a space. */
  boolean isSegmented() {
    return 2 * spaces >= runs && characters <= LONGEST_MEAN_WORD * runs;
  }

  /** Puts together again the characters that no space or punctuation parted. */
  static final class Rejoining extends TokenFilter {
    private static final String EMOJI = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.EMOJI];
    private static final String WORD = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.IDEOGRAPHIC];

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute place = addAttribute(OffsetAttribute.class);
    private final TypeAttribute type = addAttribute(TypeAttribute.class);
    private @Nullable State next;
    private boolean ended;

    Rejoining(TokenStream pieces) {
      super(pieces);
    }

    @Override
    public boolean incrementToken() throws IOException {
      if (next != null) {
        restoreState(next);
        next = null;
      } else if (!advance()) {
        return false;
      }
      State first = captureState();
      StringBuilder word = new StringBuilder(term);
      boolean emoji = type.type().equals(EMOJI);
      int start = place.startOffset();
      int end = place.endOffset();
      while (advance()) {
        if (emoji
            || place.startOffset() != end
            || type.type().equals(EMOJI)
            || word.length() >= StandardAnalyzer.DEFAULT_MAX_TOKEN_LENGTH
            || !(applies(term) || applies(word))) {
          next = captureState();
          break;
        }
        word.append(term);
        end = place.endOffset();
      }
      restoreState(first);
      if (end != place.endOffset()) {
        term.setEmpty().append(word);
        place.setOffset(start, end);
        type.setType(WORD);
      }
      return true;
    }

    private boolean advance() throws IOException {
      ended = ended || !input.incrementToken();
      return !ended;
    }

    @Override
    public void reset() throws IOException {
      super.reset();
      next = null;
      ended = false;
    }
  }
}
