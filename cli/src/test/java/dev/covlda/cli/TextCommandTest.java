package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.covlda.io.DataReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextCommandTest {
  @TempDir Path folder;
  private Path documents;
  private Path out;

  @BeforeEach
  void writeDocuments() throws IOException {
    out = folder.resolve("words");
    documents =
        Files.writeString(
            folder.resolve("documents.csv"),
            """
            id;body;store;dose;ph
            =1+1;"Cats chase mice; cats
            sleep in 2020.";-80C;1,250;0,5
            007;The and of;warm;2;0,5
            c;Mice sleep;-80C;3;0,5
            d;Dogs sleep;warm;5;0,5
            """);
  }

  private void fit(Object... flags) {
    Cli.ok(
        "fit",
        out.resolve("counts.csv"),
        "--covariates",
        out.resolve("covariates.csv"),
        "--clusters",
        2,
        "--chains",
        1,
        "--warmup",
        20,
        "--draws",
        20,
        "--seed",
        1,
        "--out",
        folder.resolve("fit"),
        List.of(flags));
  }

  @Test
  void fitTakesTheOutputAndNamesSurvive() throws IOException {
    assertThat(Cli.ok("text", documents, "--column", "body", "--out", out).err())
        .contains("1 document, whose rows stay: '007'");
    assertThat(Files.readAllLines(out.resolve("counts.csv")))
        .containsExactly(
            "id,cats,chase,dogs,mice,sleep",
            "'=1+1,2,1,0,1,1",
            "007,0,0,0,0,0",
            "c,0,0,0,1,1",
            "d,0,0,1,0,1");
    assertThat(Files.readAllLines(out.resolve("covariates.csv")).get(1))
        .startsWith("'=1+1,'-80C,1.25,");
    fit("--formula", "~ store + dose", "--reference", "store=warm");
    assertThat(Files.readString(folder.resolve("fit/coefficients.csv"))).contains(",store-80C,");
    assertThat(Files.readString(folder.resolve("fit/proportions.csv")))
        .contains("\n'=1+1,", "\n007,");
  }

  @Test
  void flagsChooseTheWords() throws IOException {
    Cli.ok(
        "text",
        documents,
        "--column",
        "body",
        "--out",
        out,
        "--min-share",
        0.5,
        "--max-share",
        0.5);
    assertThat(Files.readAllLines(out.resolve("counts.csv")).get(0)).isEqualTo("id,mice");
    Path stop = Files.writeString(folder.resolve("stop.txt"), "MICE\nsleep\nchase\n");
    Cli.ok(
        "text",
        documents,
        "--column",
        "body",
        "--out",
        out,
        "--overwrite",
        "--stop-words",
        stop,
        "--keep-stop-words",
        "--keep-numbers",
        "--keep-case",
        "--min-length",
        3);
    assertThat(Files.readAllLines(out.resolve("counts.csv")).get(0))
        .isEqualTo("id,2020,Cats,Dogs,The,and,cats");
  }

  @Test
  void mistakesAreRefusedAndNothingIsReplaced() {
    assertThat(Cli.refusal("text", documents, "--column", "bdy", "--out", out))
        .contains("Did you mean 'body'?");
    assertThat(Cli.refusal("text", documents, "--column", "body", "--out", out, "--min-share", 6))
        .contains("0.06 is 6%");
    assertThat(Cli.refusal("text", documents, "--column", "body", "--out", out, "--language", "x"))
        .contains("english");
    assertThat(out).doesNotExist();
    Cli.ok("text", documents, "--column", "body", "--out", out);
    assertThat(Cli.refusal("text", documents, "--column", "body", "--out", out))
        .contains("--overwrite");
  }

  private String text(Path input, Object... flags) {
    return Cli.ok("text", input, "--out", out, "--overwrite", List.of(flags)).out().strip();
  }

  private String refusal(Path input, Object... flags) {
    return Cli.refusal("text", input, "--out", out, "--overwrite", List.of(flags));
  }

  @Test
  void everyFormOfTheSameDocumentsGivesTheSameCounts() throws IOException {
    List<String> texts = List.of("pike hunt perch", "perch eat larvae", "carp stir mud");
    List<String> records = texts.stream().map(text -> "{\"text\": \"" + text + "\"}").toList();
    Path files = Files.createDirectory(folder.resolve("files"));
    for (String text : texts) {
      Files.writeString(files.resolve(texts.indexOf(text) + ".txt"), text);
    }
    for (Path input :
        List.of(
            Files.write(folder.resolve("lines.txt"), texts),
            Files.write(folder.resolve("a.jsonl"), records),
            Files.writeString(folder.resolve("a.json"), records.toString()),
            files)) {
      assertThat(text(input)).isEqualTo("3 documents, 8 words, 9 tokens.");
    }
    assertThat(refusal(files, "--column", "text")).contains("leave out --column");
    fit("--dry-run");
  }

  @Test
  void aTableAndLinesAreToldApartByAsking() throws IOException {
    assertThat(refusal(documents)).contains("'id;body;store;dose;ph'", "--column");
    assertThat(text(documents, "--column", "body")).startsWith("4 documents");
    Path lines = Files.writeString(folder.resolve("lines.txt"), "pike, perch\ncarp, mud\n");
    assertThat(refusal(lines)).contains("--format lines");
    assertThat(refusal(lines, "--column", "text")).contains("--format lines in place of --column");
    assertThat(text(lines, "--format", "lines")).isEqualTo("2 documents, 4 words, 4 tokens.");
  }

  @Test
  void phrasesAndSegmentedWordsReachTheFit() throws IOException {
    Files.writeString(
        documents, "id,text\na,heat pump <br /> &amp; noise\nb,heat pump https://example.org\n");
    Path phrases = Files.writeString(folder.resolve("phrases.txt"), "heat pump\n");
    text(documents, "--column", "text", "--phrases", phrases);
    assertThat(Files.readAllLines(out.resolve("counts.csv")))
        .containsExactly("id,heat pump,noise", "a,1,1", "b,1,0");
    assertThat(new DataReader().read(out.resolve("counts.csv")).counts().categoryNames())
        .containsExactly("heat pump", "noise");
    assertThat(
            text(documents, "--column", "text", "--ngrams", 2, "--keep-addresses", "--keep-markup"))
        .isEqualTo("2 documents, 9 words, 12 tokens.");
    Files.writeString(documents, "id,text\na,森林 土壤 变化\nb,海洋 温度 上升\nc,森林 海洋 保护\n");
    assertThat(text(documents, "--column", "text")).isEqualTo("3 documents, 7 words, 9 tokens.");
    assertThat(text(documents, "--column", "text", "--no-segmented")).endsWith("18 tokens.");
  }

  @Test
  void realAbstractsGoFromTextToFit() throws IOException {
    String data = System.getProperty("covlda.data", "");
    assumeFalse(data.isEmpty(), "-Dcovlda.data does not name the folder of real data");
    Cli text =
        Cli.ok(
            "text",
            Path.of(data, "cord19", "documents.csv"),
            "--column",
            "abstract",
            "--min-share",
            0.06,
            "--out",
            out);
    assertThat(text.out()).startsWith("2,107 documents");
    fit("--formula", "~ year");
    assertThat(Files.readString(folder.resolve("fit/composition.csv")))
        .contains("\npatients,")
        .doesNotContain("\nthe,");
  }
}
