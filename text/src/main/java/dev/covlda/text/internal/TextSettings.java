package dev.covlda.text.internal;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How documents become counts of words.
 *
 * @param columns the columns of text, which are read as one
 * @param language the language of the stop words and the stemmer
 * @param stopWords a file of more words to drop, one on each line
 * @param keepStopWords whether the language's own stop words stay
 */
public record TextSettings(
    List<String> columns,
    String language,
    boolean stem,
    @Nullable Path stopWords,
    boolean keepStopWords,
    boolean keepNumbers,
    boolean keepCase,
    int minLength,
    int minUnits,
    double minShare,
    double maxShare) {}
