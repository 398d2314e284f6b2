package dev.covlda.text.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @TempDir Path folder;
  private final TextSettings settings = new TextSettings();

  private Corpus read(String... lines) throws IOException {
    settings.format = TextSettings.Format.LINES;
    return Corpus.read(
        Files.write(folder.resolve("lines.txt"), List.of(lines)), settings, new InputSettings());
  }

  private List<String> bags(String... lines) throws IOException {
    return Bags.of(read(lines));
  }

  private void phrases(String... lines) throws IOException {
    settings.phrases = Files.write(folder.resolve("phrases.txt"), List.of(lines));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          solar grant <br /> see https://example.org/a?b=1&amp;c &amp; roofs => grant,roofs,see,solar
          one<br>two<P>three => one,three,two
          <a href="x>y" title='big deal'>caf&eacute;</a> na&#239;ve&nbsp;CO<sub>2</sub> => café,co2,naïve
          <!DOCTYPE html><style>p { color: red }</style><script>if (aa<bb) go()</script>fish => fish
          <!-- hidden <b> -->seen<jats:p>one</jats:p><jats:p>two</jats:p> => one,seen,two
          <?xml version="1.0"?><item><![CDATA[inner words]]></item> => inner,words
          &lt;p&gt;feed &amp;amp; export&lt;/p&gt; => export,feed
          ph<low and salt>high, p<0.05, List<Item> => high,item,list,low,ph,salt
          use <script> tags <!-- early => early,script,tags,use
          <script>go("<script><!--<li class=x>")</SCRIPT>fish<!-- end --> => fish
          reed\u200e re\u00aded => reed,reed
          &copy; Acme® heat pump™ 🙂 => acme,heat,pump,🙂
          <li class="menu"">pike<input type="text" / >perch</li> carp => carp,pikeperch
          <script src="x"/>kept <i>R&D costs</i> => costs,kept
          mail jo.smith+x@mail.example.org, WWW.example.org/x bit.ly/3x doi:10.1000/ab.cd => mail
          [guide](https://example.org/wiki/Köln) Amazon.com heat/cold => amazon.com,cold,guide,heat
          mail jo＠example．org ｗｗｗ．example．org／news => mail
          见https://example.org/a河 => 河,见
          """)
  void markupAndAddressesGoAndProseStays(String text, String words) throws IOException {
    assertThat(bags(text)).containsExactly(words);
  }

  @Test
  void whatWasRemovedIsSaidAndCanBeKept() throws IOException {
    String text = "roof<br>http://example.org";
    assertThat(read(text, "R&D, p<0.05").notes())
        .contains(
            "Removed markup from 1 document. --keep-markup stops that.",
            "Removed web and mail addresses from 1 document. --keep-addresses stops that.");
    settings.keepMarkup = true;
    assertThat(bags(text)).containsExactly("br,roof");
    settings.keepAddresses = true;
    assertThat(bags(text)).containsExactly("br,example.org,http,roof");
  }

  @Test
  void brokenMarkupLosesNoWordAfterIt() {
    List<String> pieces =
        List.of(
            "<",
            ">",
            "</",
            "/>",
            "<p",
            "<a href=",
            "\"",
            "'",
            " ",
            "=",
            "&",
            "&#",
            "&#x",
            ";",
            "55357",
            "amp",
            "lt",
            "<!--",
            "-->",
            "<![CDATA[",
            "]]>",
            "<script>",
            "</script>",
            "<style",
            "<?xml",
            "\n",
            "@",
            "www.",
            "b");
    Random random = new Random(1);
    for (int trial = 0; trial < 5_000; trial++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(12), 0, pieces.size()).forEach(i -> text.append(pieces.get(i)));
      assertThat(Markup.withoutAddresses(Markup.withoutTags(text + " last")))
          .as("%s", text)
          .endsWith(" last");
    }
  }

  @Test
  void aPhraseTakesThePlaceOfItsWords() throws IOException {
    phrases("Heat pump", "heat pump grant", "quality of life");
    assertThat(
            bags("heat-pump noise, heat pump grant", "Quality of life", "heat. Pump", "heat pumps"))
        .containsExactly(
            "heat pump,heat pump grant,noise", "quality of life", "heat,pump", "heat,pumps");
    settings.stem = true;
    assertThat(bags("heat pumps")).containsExactly("heat pump");
    phrases("salt, pepper");
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> bags("salt"))
        .withMessageContaining("punctuation");
  }

  @Test
  void ngramsSpanNoStopWordPunctuationOrAddress() throws IOException {
    settings.ngrams = 2;
    assertThat(bags("heat pump noise", "heat the pump; noise www.example.org maps", "河流水"))
        .containsExactly(
            "heat,heat pump,noise,pump,pump noise", "heat,maps,noise,pump", "水,河,河流,流,流水");
    settings.ngrams = 3;
    assertThat(bags("heat pump noise").get(0)).contains("heat pump noise");
  }

  @Test
  void wordsThatSpacesPartStayWhole() throws IOException {
    assertThat(bags("河流 水质 改善", "plain words", "城市 交通 拥堵", "河流 城市 发展"))
        .containsExactly("改善,水质,河流", "plain,words", "交通,城市,拥堵", "发展,城市,河流");
    assertThat(bags("私 は コーヒー を 飲み ます 。", "2001年 卡拉OK 人々，大家🙂 Tokyo 12"))
        .containsExactly("は,ます,を,コーヒー,私,飲み", "2001年,tokyo,人々,卡拉ok,大家,🙂");
    settings.segmented = false;
    assertThat(bags("河流 水质 改善")).containsExactly("善,改,水,河,流,质");
  }

  @Test
  void aFewSpacesAreNotSegmentation() throws IOException {
    String text = "河流水质改善 城市发展";
    assertThat(read(text).notes()).anyMatch(note -> note.contains("give --segmented"));
    assertThat(read(text).counts().tokens()).isEqualTo(10);
    settings.segmented = true;
    assertThat(bags(text)).containsExactly("城市发展,河流水质改善");
  }

  @Test
  void documentsKeepTheirRowsOnBothSidesOfTheJudgement() throws IOException {
    List<String> lines = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      lines.addAll(List.of("河流 ".repeat(500 + i), "w" + i));
      expected.addAll(List.of(String.join(",", Collections.nCopies(500 + i, "河流")), "w" + i));
    }
    assertThat(bags(lines.toArray(String[]::new))).isEqualTo(expected);
  }
}
