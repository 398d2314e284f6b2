package dev.covlda.text.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.FilteringTokenFilter;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.WordlistLoader;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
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

  private final TextSettings settings;
  private final String language;
  private final CharArraySet stopWords = new CharArraySet(256, true);

  WordAnalyzer(TextSettings settings, List<String> ownStopWords) {
    this.settings = settings;
    language = settings.language().toLowerCase(Locale.ROOT);
    if (!LANGUAGES.contains(language)) {
      throw new InputException(
          ("--language " + Names.quote(language) + " is not one of " + String.join(", ", LANGUAGES))
              + ". For another language, give --keep-stop-words and your own --stop-words.");
    }
    ownStopWords.forEach(word -> stopWords.add(normalised(word)));
    if (!settings.keepStopWords()) {
      try (InputStream list =
          Objects.requireNonNull(
              SnowballFilter.class.getResourceAsStream(language + "_stop.txt"))) {
        stopWords.addAll(WordlistLoader.getSnowballWordSet(list));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Makes ligatures, full-width letters and curly apostrophes plain, and drops soft hyphens. */
  private static String normalised(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .replace('\u2019', '\'')
        .replace("\u00ad", "");
  }

  void forEachWord(String text, Consumer<String> action) {
    try (TokenStream words = tokenStream("", normalised(text))) {
      CharTermAttribute word = words.addAttribute(CharTermAttribute.class);
      words.reset();
      while (words.incrementToken()) {
        action.accept(word.toString());
      }
      words.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    StandardTokenizer tokenizer = new StandardTokenizer();
    TokenStream words = settings.keepCase() ? tokenizer : new LowerCaseFilter(tokenizer);
    // Once before affixes go, for "let's", and once after, for "qu'il".
    words = new StopFilter(words, stopWords);
    words =
        switch (language) {
          case "english" -> new EnglishPossessiveFilter(words);
          case "french" -> new ElisionFilter(words, FrenchAnalyzer.DEFAULT_ARTICLES);
          case "italian" -> new ElisionFilter(words, new CharArraySet(ITALIAN_ARTICLES, true));
          default -> words;
        };
    words = new Wanted(new StopFilter(words, stopWords), settings);
    if (settings.stem()) {
      words =
          new SnowballFilter(
              words, Character.toUpperCase(language.charAt(0)) + language.substring(1));
    }
    return new TokenStreamComponents(tokenizer, words);
  }

  /** Drops numbers and short words. One Chinese character or one emoji is a whole word. */
  private static final class Wanted extends FilteringTokenFilter {
    private static final String LETTERS = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.ALPHANUM];
    private static final String NUMBER = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.NUM];

    private final CharTermAttribute word = addAttribute(CharTermAttribute.class);
    private final TypeAttribute type = addAttribute(TypeAttribute.class);
    private final TextSettings settings;

    Wanted(TokenStream words, TextSettings settings) {
      super(words);
      this.settings = settings;
    }

    @Override
    protected boolean accept() {
      if (type.type().equals(NUMBER)) {
        return settings.keepNumbers();
      }
      return !type.type().equals(LETTERS)
          || Character.codePointCount(word, 0, word.length()) >= settings.minLength();
    }
  }
}
