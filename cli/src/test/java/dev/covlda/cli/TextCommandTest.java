package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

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
