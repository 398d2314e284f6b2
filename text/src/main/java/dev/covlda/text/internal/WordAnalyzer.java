package dev.covlda.text.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.text.internal.Word.Gap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.FlagsAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.apache.lucene.analysis.util.ElisionFilter;

/** Splits text into words at Unicode's word boundaries, then folds, filters and stems them. */
final class WordAnalyzer extends Analyzer {
  /** Those for which Lucene has both Snowball's stop words and its stemmer. */
  private static final List<String> LANGUAGES =
      List.of(
          "danish",
          "dutch",
          "english",
          "finnish",
          "french",
          "german",
          "hungarian",
          "indonesian",
          "italian",
          "norwegian",
          "portuguese",
          "russian",
          "spanish",
          "swedish");

  private static final List<String> ITALIAN_ARTICLES =
      List.of("l", "d", "un", "all", "dall", "dell", "nell", "sull");

  private static final String LETTERS = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.ALPHANUM];
  private static final String NUMBER = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.NUM];
  private static final int DROPPED = 1;
  private static final int LONGEST_PHRASE = 50;

  /** Soft hyphens and marks of direction, which would make two words of one. */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\u00ad\\u200e\\u200f\\u202a-\\u202e]");

  /** Unicode takes the signs of copyright and trade marks for emoji, or spells them as letters. */
  private static final Pattern LEGAL_SIGNS = Pattern.compile("[\\u00a9\\u00ae\\u2120\\u2122]");

  private final TextSettings settings;
  private final boolean segmented;
  private final Phrases phrases = new Phrases();
  private final String language;
  private final CharArraySet stopWords = new CharArraySet(256, true);

  /** {@code segmented} says that spaces part the words of Chinese and Japanese. */
  WordAnalyzer(
      TextSettings settings,
      List<String> ownStopWords,
      List<String> ownPhrases,
      boolean segmented) {
    this.segmented = segmented;
    this.settings = settings;
    language = settings.language.toLowerCase(Locale.ROOT);
    if (!LANGUAGES.contains(language)) {
      throw new InputException(
          ("--language " + Names.quote(language) + " is not one of " + String.join(", ", LANGUAGES))
              + ". For another language, give --keep-stop-words and your own --stop-words.");
    }
    ownStopWords.forEach(word -> stopWords.add(normalised(word)));
    if (!settings.keepStopWords) {
      try (InputStream list =
          Objects.requireNonNull(
              SnowballFilter.class.getResourceAsStream(language + "_stop.txt"))) {
        stopWords.addAll(WordlistLoader.getSnowballWordSet(list));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    ownPhrases.forEach(this::addPhrase);
  }

  private void addPhrase(String line) {
    String phrase = normalised(line).replaceAll("\\s+", " ");
    List<Word> words = words(phrase);
    String place = "The phrase " + Names.quote(line);
    Limits.require(words.size(), LONGEST_PHRASE, place, "words");
    if (words.stream().skip(1).anyMatch(word -> word.before() == Gap.BREAK)) {
      throw new InputException(place + " could never be found, since no phrase spans punctuation.");
    } else if (!words.isEmpty()) {
      phrases.add(words, settings.keepCase ? phrase : phrase.toLowerCase(Locale.ROOT));
    }
  }

  /** Makes ligatures, full-width letters and curly apostrophes plain, and drops invisible marks. */
  static String normalised(String text) {
    String unsigned = LEGAL_SIGNS.matcher(text).replaceAll(" ");
    String plain = Normalizer.normalize(unsigned, Normalizer.Form.NFKC).replace('\u2019', '\'');
    return INVISIBLE.matcher(plain).replaceAll("");
  }

  /** Passes on the words, phrases and n-grams of a text that is {@link #normalised}. */
  void forEachTerm(String text, Consumer<String> action) {
    Phrases.forEachNgram(phrases.join(words(text)), settings.ngrams, action);
  }

  private List<Word> words(String text) {
    List<Word> words = new ArrayList<>();
    try (TokenStream stream = tokenStream("", text)) {
      CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
      FlagsAttribute flags = stream.addAttribute(FlagsAttribute.class);
      OffsetAttribute place = stream.addAttribute(OffsetAttribute.class);
      stream.reset();
      int end = 0;
      while (stream.incrementToken()) {
        words.add(
            new Word(
                term.toString(), flags.getFlags() != DROPPED, gap(text, end, place.startOffset())));
        end = place.endOffset();
      }
      stream.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }

  private static Gap gap(String text, int from, int to) {
    if (to - from == 1 && (text.charAt(from) == '-' || text.charAt(from) == '\u2010')) {
      return Gap.SPACE;
    }
    int lineBreaks = 0;
    for (int at = from; at < to; at++) {
      lineBreaks += text.charAt(at) == '\n' ? 1 : 0;
      if (!Character.isWhitespace(text.charAt(at)) || lineBreaks > 1) {
        return Gap.BREAK;
      }
    }
    return from == to ? Gap.NONE : Gap.SPACE;
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    StandardTokenizer tokenizer = new StandardTokenizer();
    TokenStream words = segmented ? new Segmentation.Rejoining(tokenizer) : tokenizer;
    words = settings.keepCase ? words : new LowerCaseFilter(words);
    // Once before affixes go, for "let's", and once after, for "qu'il".
    words = new Dropping(words);
    words =
        switch (language) {
          case "english" -> new EnglishPossessiveFilter(words);
          case "french" -> new ElisionFilter(words, FrenchAnalyzer.DEFAULT_ARTICLES);
          case "italian" -> new ElisionFilter(words, new CharArraySet(ITALIAN_ARTICLES, true));
          default -> words;
        };
    words = new Dropping(words);
    if (settings.stem) {
      words =
          new SnowballFilter(
              words, Character.toUpperCase(language.charAt(0)) + language.substring(1));
    }
    return new TokenStreamComponents(tokenizer, words);
  }

  /**
   * Marks the words that are not counted. They stay in the stream, since a phrase may have them.
   */
  private final class Dropping extends TokenFilter {
    private final CharTermAttribute word = addAttribute(CharTermAttribute.class);
    private final TypeAttribute type = addAttribute(TypeAttribute.class);
    private final FlagsAttribute flags = addAttribute(FlagsAttribute.class);

    Dropping(TokenStream words) {
      super(words);
    }

    @Override
    public boolean incrementToken() throws IOException {
      if (!input.incrementToken()) {
        return false;
      }
      if (stopWords.contains(word.buffer(), 0, word.length()) || !isWanted()) {
        flags.setFlags(DROPPED);
      }
      return true;
    }

    /** One Chinese character or one emoji is a whole word. */
    private boolean isWanted() {
      if (type.type().equals(NUMBER)) {
        return settings.keepNumbers;
      }
      return !type.type().equals(LETTERS)
          || Character.codePointCount(word, 0, word.length()) >= settings.minLength;
    }
  }
}
