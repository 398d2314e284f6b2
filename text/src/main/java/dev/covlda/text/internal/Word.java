package dev.covlda.text.internal;

/**
 * A word of a document, after folding and stemming.
 *
 * @param counted false for a stop word, a number or a short word, which only a phrase may include
 */
record Word(String text, boolean counted, Gap before) {
  /** What parts a word from the one before. */
  enum Gap {
    /** As between Chinese characters. */
    NONE,
    /** Spaces, a hyphen or one line break. */
    SPACE,
    /** Punctuation or a new paragraph, which no phrase or n-gram spans. */
    BREAK
  }
}
