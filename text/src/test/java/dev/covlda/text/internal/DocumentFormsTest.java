package dev.covlda.text.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import blue.strategic.parquet.ParquetWriter;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Limits;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentFormsTest {
  private static final List<String> WORDS =
      List.of("otter", "héron", "выдра", "vole", "reed", "🙂");
  private static final List<String> GAPS =
      List.of(" ", ", ", "\t", " \"", "\\ ", "} ", "; ", " # ");

  @TempDir Path folder;
  private final TextSettings settings = new TextSettings();
  private final InputSettings input = new InputSettings();

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }

  private Path json(String content) throws IOException {
    return write("documents", content.replace('\'', '"'));
  }

  private Corpus read(Path path) {
    return Corpus.read(path, settings, input);
  }

  private String refusal(Path path) {
    return catchThrowableOfType(InputException.class, () -> read(path)).getMessage();
  }

  @Test
  void everyFormGivesBackTheWordsThatWereWritten() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      List<String> texts = new ArrayList<>();
      List<String> bags = new ArrayList<>();
      List<String> records = new ArrayList<>();
      int size = 2 + random.nextInt(8);
      for (int document = 0; document < size; document++) {
        int length = random.nextInt(9) + (document == size - 1 ? 1 : 0);
        List<String> words = random.ints(length, 0, WORDS.size()).mapToObj(WORDS::get).toList();
        String text =
            words.stream()
                .map(word -> word + GAPS.get(random.nextInt(GAPS.size())))
                .collect(Collectors.joining());
        texts.add(text);
        bags.add(words.stream().sorted().collect(Collectors.joining(",")));
        records.add(
            "{\"text\": \""
                + new String(JsonStringEncoder.getInstance().quoteAsString(text))
                + "\"}");
        write(trial + "/" + document + ".txt", text);
      }
      String end = List.of("\n", "\r\n", "\r").get(trial % 3);
      Path zipped = folder.resolve("zipped");
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
        out.write(String.join(end, records).getBytes(StandardCharsets.UTF_16));
      }
      settings.format = null;
      assertThat(Bags.of(read(folder.resolve("" + trial)))).isEqualTo(bags);
      assertThat(Bags.of(read(zipped))).isEqualTo(bags);
      assertThat(Bags.of(read(write("list", "[" + String.join("," + end, records) + "]"))))
          .isEqualTo(bags);
      settings.format = TextSettings.Format.LINES;
      assertThat(Bags.of(read(write("lines", String.join(end, texts) + end.repeat(trial % 4)))))
          .isEqualTo(bags);
    }
  }

  @Test
  void aMutatedFileGivesACorpusOrAnErrorThatNamesIt() throws IOException {
    List<String> seeds =
        List.of(
            "[{'id': 'a', 'text': 'otters swim', 'm': {'y': 1.5, 't': ['x', {'z': null}]}},\n{'id': 'b', 'text': 'h\\u00e9ron'}]",
            "{'text': 'otters <b>swim</b>', 'n': true}\n{'text': ['voles', 'dig'], 'n': NaN}\n",
            "otters swim in the river\n\n河流 水质 改善\n");
    byte[] marks = "{}[]\",:\\\n\0u0".getBytes(StandardCharsets.UTF_8);
    Random random = new Random(2);
    Path file = write("one/document", "");
    int accepted = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] bytes = seeds.get(trial % 3).replace('\'', '"').getBytes(StandardCharsets.UTF_8);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? marks[random.nextInt(marks.length)] : (byte) random.nextInt();
      }
      Files.write(
          file, trial % 7 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try {
        Corpus corpus = read(trial % 5 == 0 ? file.getParent() : file);
        assertThat(corpus.covariates().values())
            .allMatch(column -> column.size() == corpus.counts().units());
        accepted++;
      } catch (InputException refusal) {
        assertThat(refusal.getMessage()).contains(file.getParent().toString());
      }
    }
    assertThat(accepted).isBetween(50, 250);
  }

  @Test
  void jsonFieldsBecomeCovariates() throws IOException {
    settings.columns = List.of("title", "body.text");
    Corpus corpus =
        read(
            json(
                """
            {'doc_id': 7, 'title': 'otters', 'tags': ['x'], 'meta': {'year': 2020, 'by': 'jo\\ud83d'}}
            {'doc_id': 8, 'body': [{'text': 'voles'}, {'text': 'dig'}], 'open': true, 'meta': null}
            """));
    assertThat(Bags.of(corpus)).containsExactly("otters", "dig,voles");
    assertThat(corpus.counts().unitNames()).containsExactly("7", "8");
    assertThat(corpus.covariates())
        .isEqualTo(
            Map.of(
                "meta.year",
                List.of("2020", ""),
                "meta.by",
                List.of("jo\ufffd", ""),
                "open",
                List.of("", "true")));
    assertThat(corpus.notes()).anyMatch(note -> note.endsWith("hold lists: 'tags'."));
  }

  @Test
  void theAdviceOnJsonLeadsToItsDocuments() throws IOException {
    Path file =
        json(
            "{'n': 2, 'data': {'posts': [{'id': 1, 'body': 'otters'}, {'id': 1, 'body': 'voles'}]}}");
    assertThat(refusal(file)).contains("'data.posts'", "--records");
    settings.records = "data.posts";
    assertThat(refusal(file)).contains("--column", "'body'");
    settings.columns = List.of("body");
    assertThat(refusal(file)).contains("also that of document 1", "--id-column none");
    input.idColumn = "none";
    assertThat(Bags.of(read(file))).containsExactly("otters", "voles");
  }

  @Test
  void aListOfTextsIsNeverTakenForOneDocument() throws IOException {
    Path file = json("{'text': ['otters', 'voles']}");
    assertThat(refusal(file)).contains("--records");
    settings.records = "text";
    assertThat(Bags.of(read(file))).containsExactly("otters", "voles");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
          [{'text': 'aa'}, {'text': 'b => line 1: the JSON ends too soon
          [{'text': 'aa'}, => line 1: the JSON ends too soon
          {'text': 'aa'} oops => not valid JSON
          [{'text': 'aa', 'text': 'bb'}] => Duplicate field
          [{'text': 'aa', 'a.b': 1, 'a': {'b': 2}}] => two fields come to the name 'a.b'
          [{'text': 'aa'}, 5] => an object or a string
          [{'text': 'aa', 'id': 1}, {'text': 'bb'}] => the 'id' of document 2 is missing
          {'text': {'0': 'aa', '1': 'bb'}} => orient="records"
          [{}] => no documents
          """)
  void badJsonIsRefusedWithItsCause(String content, String message) throws IOException {
    assertThat(refusal(json(content))).contains(message);
  }

  @Test
  void sizeAndNestingAreLimited() throws IOException {
    String big = "a".repeat(Limits.FIELD_LENGTH + 1);
    assertThat(refusal(json("{'text': " + "[".repeat(100_000)))).contains("100 levels of nesting");
    assertThat(refusal(json("{'text': '" + big + "'}"))).contains("16,777,216 characters");
    assertThat(
            refusal(
                json(
                    IntStream.range(0, 1_001)
                        .mapToObj(i -> "{'f" + i + "': 1}\n")
                        .collect(Collectors.joining()))))
        .contains("line 1001", "1,000 fields");
    assertThat(refusal(write("long/book.txt", big).getParent())).contains("16,777,216 characters");
    write("deep/" + "d/".repeat(51) + "a.txt", "otters");
    assertThat(refusal(folder.resolve("deep"))).contains("50 levels of folders");
  }

  @Test
  void aFoldersPathsAreIdsAndItsSubfoldersACovariate() throws IOException {
    Path root = folder.resolve("posts");
    write("posts/river/b.txt", "otters");
    write("posts/bank/a.txt", "voles");
    write("posts/.hidden/c.txt", "unseen");
    write("posts/notes.md", "remarks");
    Files.createSymbolicLink(root.resolve("loop"), root);
    assertThat(refusal(root)).contains("2 kinds", "--files '*.txt'", "--files '*'");
    settings.files = "*.txt";
    Corpus corpus = read(root);
    assertThat(Bags.of(corpus)).containsExactly("voles", "otters");
    assertThat(corpus.counts().unitNames()).containsExactly("bank/a", "river/b");
    assertThat(corpus.covariates()).isEqualTo(Map.of("folder", List.of("bank", "river")));
    assertThat(String.join(" ", corpus.notes())).contains("'.hidden', 'loop'", "left out 1 file");
    settings.files = "*";
    write("posts/bank/a.md", "reeds");
    assertThat(read(root).counts().unitNames())
        .containsExactly("bank/a.md", "bank/a.txt", "notes.md", "river/b.txt");
    write("posts/image.png", "PNG\0\0\1\2");
    assertThat(refusal(root)).contains("image.png", "not plain text");
  }

  @Test
  void aTableInAFolderIsNamedOrLeftOut() throws IOException {
    Path table = write("posts/all.csv", "id,text\na,otters\nb,voles\n");
    write("posts/one.txt", "reeds");
    settings.files = "*";
    assertThat(refusal(table.getParent())).contains("all.csv is a table", "--files");
    settings.files = "*.txt";
    assertThat(Bags.of(read(table.getParent()))).containsExactly("reeds");
    settings.files = null;
    settings.columns = List.of("text");
    assertThat(Bags.of(read(table))).containsExactly("otters", "voles");
  }

  @Test
  void aFolderOfParquetPartsIsATable() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType("message t {required binary body (STRING);}");
    for (int part = 0; part < 2; part++) {
      File file = folder.resolve("part-" + part + ".parquet").toFile();
      try (ParquetWriter<String> writer =
          ParquetWriter.writeFile(schema, file, (text, out) -> out.write("body", text))) {
        writer.write(WORDS.get(part) + " reed");
      }
    }
    settings.columns = List.of("body");
    assertThat(Bags.of(read(folder))).containsExactly("otter,reed", "héron,reed");
  }

  @Test
  void jsonFilesAreJoinedAndNotReadAsProse() throws IOException {
    List<String> files = List.of("{\n\"text\": \"otters\"\n}", "{\n\"text\": \"voles\"\n}");
    write("posts/a.json", files.get(0));
    write("posts/b.json", files.get(1));
    assertThat(refusal(folder.resolve("posts"))).contains("end to end");
    assertThat(Bags.of(read(write("all", String.join("", files)))))
        .containsExactly("otters", "voles");
  }
}
