package dev.covlda.text.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.io.DataReader;
import dev.covlda.io.internal.input.InputSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorpusTest {
  @TempDir Path folder;

  private Corpus read(String csv, String language, boolean stem) throws IOException {
    TextSettings settings = new TextSettings();
    settings.columns = List.of("text");
    settings.language = language;
    settings.stem = stem;
    return Corpus.read(
        Files.writeString(folder.resolve("documents.csv"), csv), settings, new InputSettings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '$',
      textBlock =
          """
          english | false | The dog’s 19 ﬁsh don't swim x 3.5 COVID-19 | covid dog fish swim
          english | true | Running runs studies | run studi
          french | true | L'école qu'il aimait | aim écol
          german | true | Die Häuser und das Haus | haus
          italian | false | dell'acqua | acqua
          """)
  void wordsAreFoldedFilteredAndStemmed(String language, boolean stem, String text, String words)
      throws IOException {
    assertThat(read("id,text\na," + text + "\n", language, stem).counts().categoryNames())
        .containsExactly(words.split(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "danish",
    "dutch",
    "finnish",
    "hungarian",
    "indonesian",
    "norwegian",
    "portuguese",
    "russian",
    "spanish",
    "swedish"
  })
  void everyLanguageLoads(String language) throws IOException {
    assertThat(read("id,text\na,xyzzy\n", language, true).counts().tokens()).isEqualTo(1);
  }

  @Test
  void aLargeCorpusIsWrittenLongAndReadsBackTheSame() throws IOException {
    StringBuilder csv = new StringBuilder("id,text\nempty,the\n");
    IntStream.range(0, 3_200).forEach(i -> csv.append("d" + i + ",w" + i + " w" + i + " common\n"));
    Corpus corpus = read(csv.toString(), "english", false);
    CorpusFiles.write(corpus, folder);
    assertThat(Files.readString(folder.resolve(CorpusFiles.COUNTS))).startsWith("id,word,count\n");
    Counts back =
        new DataReader()
            .covariates(folder.resolve(CorpusFiles.COVARIATES))
            .read(folder.resolve(CorpusFiles.COUNTS))
            .counts();
    assertThat(back.unitNames()).isEqualTo(corpus.counts().unitNames());
    assertThat(back.categoryNames())
        .containsExactlyInAnyOrder(corpus.counts().categoryNames().toArray(String[]::new));
    assertThat(back.unitTotal(0)).isZero();
    assertThat(back.tokens()).isEqualTo(3 * 3_200);
  }
}
