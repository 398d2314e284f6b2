package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * Follows each message that suggests a flag, and reaches the right table. The advice on workbooks
 * and HDF5 is followed in ContainersTest, which can write them.
 */
class AdviceTest {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @TempDir Path folder;

  /**
   * Each line has the counts, with a slash for a line's end and an arrow for a tab; the flags of
   * the first try; what its error or notes say; the flags added, unless they are those very words;
   * and the table. Braces hold the text of a further file.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      u,5,2,7 / v,4,3,1 | | --no-header | | u: 2=5 3=2 4=7; v: 2=4 3=3 4=1
      u,5,2,7 / v,4,3,1 | | --header | | v: 5=4 2=3 7=1
      u,tea,5 / v,tea,3 | | --header says otherwise | --header | v: tea=3
      id,a,b / v,4,3 | --min-count 9 | Lower --min-count | --min-count 4 | v: a=4
      Stand,a / 11,1 / 12,4 / 15,2 / 16,1 | | --id-column 'Stand' | | 11: a=1; 12: a=4; 15: a=2; 16: a=1
      oak,a / 11,1 / 12,4 / 15,2 / 16,1 | | --id-column none | | 1: oak=11 a=1; 2: oak=12 a=4; 3: oak=15 a=2; 4: oak=16 a=1
      a,stand / 1,7 / 1,9 | | --id-column names one | --id-column stand | 7: a=1; 9: a=1
      plot,a / 1,2 / 1,3 | | --id-column none | | 1: plot=1 a=2; 2: plot=1 a=3
      id,x,y / u,1,2 / v,1,3 / u,2,1 | | --format long | | u: 1=2 2=1; v: 1=3
      i,j,x / 1,1,3 / 1,2,1 / 2,1,1 / 2,3,4 / 3,2,1 / 3,3,1 | | --format long | | 1: 1=3 2=1; 2: 1=1 3=4; 3: 2=1 3=1
      i,j,x / 0,1,3 / 0,2,0 / 1,1,0 / 1,0,4 / 2,2,0 / 2,0,0 | | --format wide | | 1: j=1 x=3; 2: j=2; 3: i=1 j=1; 4: i=1 x=4; 5: i=2 j=2; 6: i=2
      site,species,year / s1,una,2019 / s1,alt,2019 / s1,una,2019 / s2,una,2020 / s2,ter,2020 / s3,alt,2021 | | --count-column none | | s1: una=2 alt=1; s2: una=1 ter=1; s3: alt=1
      site,species,ph / s,a,5 / s,b,5 / s,c,5 / s,a,5 / t,a,7 / t,b,7 / t,b,7 / t,b,7 | | --count-column none | | s: a=2 b=1 c=1; t: a=1 b=3
      site,species,number,count / s,a,1,7 / s,b,2,4 | | 'number', 'count'. Give --count-column NAME | --count-column count | s: a=7 b=4
      order,aisle,product,n / 1,fruit,fig,2 / 1,fruit,plum,1 / 2,tea,mint,1 | | 'product'. Name one with --category-column | --category-column product | 1: fig=2 plum=1; 2: mint=1
      a,b,c,d / u,p,x,1 / u,q,y,2 / v,p,x,4 | | --id-column, --category-column and --count-column | --id-column a --category-column c --count-column d | u: x=1 y=2; v: x=4
      a,b,c,d / u,p,x,1 / v,p,y,4 | --format long | --id-column, --category-column and --count-column | --id-column a --category-column c --count-column d | u: x=1; v: y=4
      gbifID,locality,scientificName / 1,bog,una / 2,bog,alt / 3,fen,una | | Give --id-column NAME | --id-column locality | bog: una=1 alt=1; fen: una=1
      id,soil,cut,a,b / u,clay,yes,1,2 / v,sand,no,4,3 | --formula ~soil | --covariate-columns 'soil,cut' | | u: a=1 b=2; v: a=4 b=3 ~ 0 1
      a,stand,b,c / 7,north,2,0 / 4,south,3,1 | | --id-column 'stand' | | north: a=7 b=2; south: a=4 b=3 c=1
      id,soil,a,b / u,clay,1,2 / v,sand,4,3 | | --ignore-columns 'soil' | | u: a=1 b=2; v: a=4 b=3
      gene,gc,class,u,v / g,41,kinase,1,2 / h,52,other,4,3 | | --ignore-columns 'class'. Add 'gc' | --ignore-columns class,gc | u: g=1 h=4; v: g=2 h=3
      id,a,b,ph / u,1,2,4.5 / v,4,3,6.25 | | --covariate-columns 'ph' | | u: a=1 b=2; v: a=4 b=3 ~ 4.5 6.25
      id,a,b,nets / u,1,2,3 / v,4,3,5 | --formula ~nets | --covariate-columns 'nets' | | u: a=1 b=2; v: a=4 b=3 ~ 3 5
      id,a,b,nets / u,1,2,3 / v,4,3,5 | --formula ~nets --covariates {id,x / u,1 / v,2} | --covariate-columns 'nets' | | u: a=1 b=2; v: a=4 b=3 ~ 3 5
      id,a / u,1 / v,4 | --formula ~x | Name their file with --covariates | --covariates {id,x / v,7 / u,2} | u: a=1; v: a=4 ~ 2 7
      id,effort,a,b / u,2,1,2 / v,3,4,3 | | --count-columns says otherwise | --count-columns effort:b | u: effort=2 a=1 b=2; v: effort=3 a=4 b=3
      id,a_n,a_p,b_n / u,1,0.5,2 / v,4,0.25,3 | --count-columns a_n:b_n | Leave it out of --count-columns | --ignore-columns *_p | u: a_n=1 b_n=2; v: a_n=4 b_n=3
      id,a,b,Sum / u,1,2,4 / v,4,3,7 | | --ignore-columns 'Sum' | | u: a=1 b=2; v: a=4 b=3
      id,a,b / u,1,2 / v,4,3 / Total,5,6 | | --drop-rows 'Total' | | u: a=1 b=2; v: a=4 b=3
      id,k,a / u,9,1 / v,9,2 / w,9,1 / x,9,3 | | --ignore-columns 'k' | | u: a=1; v: a=2; w: a=1; x: a=3
      id,tag,a / s,3,1 / t,4,1 / u,6,1 / v,7,1 / w,9,1 / x,11,1 / y,12,1 / z,15,2 | | --ignore-columns 'tag' | | s: a=1; t: a=1; u: a=1; v: a=1; w: a=1; x: a=1; y: a=1; z: a=2
      id,depth,a / u,9,1 / v,3,2 / w,9,1 / x,5,3 | | --ignore-columns 'depth' | | u: a=1; v: a=2; w: a=1; x: a=3
      gene,u / rest,900 / a,1 / b,2 / c,3 / d,4 | | --drop-rows 'rest' | | u: a=1 b=2 c=3 d=4
      id,a,b,birds,c / u,100,50,150,1 / v,70,30,100,0 / w,20,80,100,2 / x,90,5,95,0 | | --ignore-columns 'birds' | | u: a=100 b=50 c=1; v: a=70 b=30; w: a=20 b=80 c=2; x: a=90 b=5
      gene_id→u→v→w→x / Q→12→40.125→7→3.250 / V→0→9.875→31→2 / Z→5→1→220.001→8 | | RSEM, give --round | --round | u: Q=12 Z=5; v: Q=40 V=10 Z=1; w: Q=7 V=31 Z=220; x: Q=3 V=2 Z=8
      target_id→eff_length→est_counts / t1→750.5→210.75 / t2→80→3.125 | | --round | | counts: t1=211 t2=3
      Name→EffectiveLength→NumReads / t1→750.5→10.5 / t2→80→3 | | --round | | counts: t1=10 t2=3
      id→a→b / u→1.234→950 / v→4→3 | | --decimal comma | | u: a=1234 b=950; v: a=4 b=3
      id→a→b / u→1.234→950 / v→4→3 | | --round | | u: a=1 b=950; v: a=4 b=3
      id;a;b / u;1.000;2 / v;4;3 | | 1000 (--decimal comma) | --decimal comma | u: a=1000 b=2; v: a=4 b=3
      id;a;b / u;1.000;2 / v;4;3 | | --decimal point | | u: a=1 b=2; v: a=4 b=3
      2 0:200.75 1:3 / 1 1:4 | | --round | | 1: 0=201 1=3; 2: 1=4
      Invoice,Item,Quantity,Customer / 9001,MUG,6,71 / 9001,JAR,2,71 / C9002,MUG,-1,71 / 9003,JAR,4, / 9004,TIN,3,72 | | --skip-returns | | 9001: MUG=6 JAR=2; 9003: JAR=4; 9004: TIN=3
      Invoice,Item,Quantity,Customer / 9001,MUG,6,71 / 9001,JAR,2,71 / C9002,MUG,-1,71 / 9003,JAR,4, / 9004,TIN,3,72 | --id-column Customer --count-column none | --skip-blank-ids | | 71: MUG=2 JAR=1; 72: TIN=1
      id,item / u,tea / NA,tea / u,jam | | --skip-blank-ids | | u: tea=1 jam=1
      id,a,b / u,1,2 / ,4,3 / w,2,9 | | --skip-blank-ids | | u: a=1 b=2; w: a=2 b=9
      label→Group→numOtus→a→b→c / unique→u→3→1→1→1 / unique→v→3→2→0→1 / 0.03→u→2→2→1 / 0.03→v→2→2→1 | | --keep-rows 'label=0.03' | | u: a=2 b=1; v: a=2 b=1
      N_unmapped→5→5→5 / g→9→1→8 / h→4→0→4 | | --count-column reverse | | counts: g=8 h=4
      9.0→9→0→G→5→Avis / 6.0→6→6→S→6→ Avis una / 3.0→3→3→S→7→ Avis alt | | --rank chooses another | --rank genus | counts: Avis=9
      `clade→u→v / k__B→3→4 / k__B|g__P→1→4 / k__B|g__T→2→0` | --rank species | Choose another --rank | --rank kingdom | u: k__B=3; v: k__B=4
      u,tea,jam / v,tea | --format baskets --id-column id | --id-column 1 | | u: tea=1 jam=1; v: tea=1
      1,2,3 / 2,7 | --format baskets | --no-header | | 1: 1=1 2=1 3=1; 2: 2=1 7=1
      2 0:3 1:2 | --vocabulary {term / a / b / c} | --header | | 1: a=3 b=2
      2 0:3 1:2 | --vocabulary {term / a / b / c} | --no-header | | 1: term=3 a=2
      2 0:3 1:2 | --vocabulary {term / a / b} | --no-header | | 1: term=3 a=2
      2 0:3 1:2 | --vocabulary {Wort / a / b} | --header | | 1: a=3 b=2
      species,a,b / u,1,2 / v,4,3 | | --no-transpose | | u: a=1 b=2; v: a=4 b=3
      id,a,b / g,1,2 / h,4,3 / i,1,1 | --covariates {x / 5 / 7} | --transpose | | a: g=1 h=4 i=1; b: g=2 h=3 i=1 ~ 5 7
      id,a,b / u,1,2 / v,, / w,4,3 | | --absent-as-empty | | u: a=1 b=2; v:; w: a=4 b=3
      id,a / u,1 / w,4 | --covariates {id,x / u,1 / v,2 / w,5} | --absent-as-empty | | u: a=1; v:; w: a=4 ~ 1 2 5
      id,a / u,1 / v,2 / w,4 | --covariates {id,x / u,1 / w,5} | --drop-incomplete | | u: a=1; w: a=4 ~ 1 5
      id,a / u,1 / v,2 / w,4 | --covariates {id,x / u,1 / v,NA / w,5} | --drop-incomplete | | u: a=1; w: a=4 ~ 1 5
      id,a / u,1 / v,2 / w,4 | --covariates {id,x,y / u,1,3 / v,NA,4 / w,5,9} | leave the column out with --formula | --formula ~y | u: a=1; v: a=2; w: a=4 ~ 3 4 9
      id,a / u,1 / v,2 | --covariates {id,x,y / u,NA,3 / v,NA,4} --drop-incomplete --formula ~x+y | Use fewer columns in --formula | --formula ~y | u: a=1; v: a=2 ~ 3 4
      id,a / u,1 / v,2 / w,4 | --covariates {id,x / u,1 / v,1 / w,3+} | use factor() in --formula | --formula ~factor(x) | u: a=1; v: a=2; w: a=4 ~ 0 0 1
      id,a / u,1 / v,2 / w,4 | --covariates {id,x / u,01 / v,01 / w,07} | as.numeric() in --formula | --formula ~as.numeric(x) | u: a=1; v: a=2; w: a=4 ~ 1 1 7
      id,a / u,1 / v,2 | --covariates {id;x / u;1,234 / v;2} | 1.234 (--decimal comma) | --decimal comma | u: a=1; v: a=2 ~ 1.234 2
      id,a / u,1 / v,2 | --covariates {id,t / u,01/02/1970 / v,01/03/1970} | --date-order dmy | | u: a=1; v: a=2 ~ 31 59
      """)
  void theAdviceLeadsToTheRightTable(
      String counts, String flags, String advice, String added, String table) throws IOException {
    Path file = write("counts.txt", counts);
    String first = flags == null ? "" : flags;
    assertThat(messages(file, first)).contains(advice);
    assertThat(spelt(read(file, first + " " + (added == null ? advice : added)))).isEqualTo(table);
  }

  @ParameterizedTest
  @CsvSource({"берёза, windows-1251", "ąb, windows-1250"})
  void aNamedEncodingGivesTheRightNames(String name, String encoding) throws IOException {
    Path file =
        Files.write(
            folder.resolve("counts.csv"),
            ("id," + name + "\nu,1\nv,2\n").getBytes(Charset.forName(encoding)));
    assertThat(messages(file, "")).contains("--encoding");
    assertThat(read(file, "--encoding " + encoding).counts().categoryNames()).containsExactly(name);
  }

  @Test
  void aFitRecordsAndRepeatsTheReadingOfAZip() throws IOException {
    Path zip = folder.resolve("study.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("counts.csv"));
      out.write(
          "id,year,a,b\nu,1,200.25,2\nv,1,4,3\nw,1,1,9\nu,2,1,1\n"
              .getBytes(StandardCharsets.UTF_8));
      out.putNextEntry(new ZipEntry("plots.csv"));
      out.write("id,x\nu,1\nv,2\nw,4\n".getBytes(StandardCharsets.UTF_8));
    }
    Path fit = folder.resolve("fit");
    Cli.ok(
        "fit",
        zip.resolve("counts.csv"),
        "--covariates",
        zip.resolve("plots.csv"),
        "--round",
        "--keep-rows",
        "year=1",
        "--out",
        fit,
        "--clusters",
        2,
        "--chains",
        1,
        "--warmup",
        10,
        "--draws",
        10,
        "--no-report");
    Cli again = Cli.ok("fit", "--settings", fit.resolve("run.json"), "--dry-run");
    assertThat(again.out()).contains("219 in 6 non-zero cells");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace(" / ", "\n").replace('→', '\t'));
  }

  private String messages(Path counts, String flags) throws IOException {
    try {
      return String.join("\n", read(counts, flags).notes());
    } catch (InputException refusal) {
      return refusal.getMessage();
    }
  }

  private Dataset read(Path counts, String flags) throws IOException {
    Matcher further = Pattern.compile("\\{(.*)}").matcher(flags);
    String line =
        further.find()
            ? flags.replace(further.group(), "'" + write("further.txt", further.group(1)) + "'")
            : flags;
    InputOptions options = new InputOptions();
    new CommandLine(options)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .parseArgs(
            WORD.matcher(line)
                .results()
                .map(word -> word.group(word.group(1) == null ? 0 : 1))
                .toArray(String[]::new));
    return new DatasetReader(options.settings()).read(counts);
  }

  /** Spells each unit's cells that are not zero, and then the design's first slope. */
  private static String spelt(Dataset data) {
    Counts counts = data.counts();
    String cells =
        IntStream.range(0, counts.units())
            .mapToObj(
                unit ->
                    counts.unitNames().get(unit)
                        + ":"
                        + IntStream.range(counts.firstCell(unit), counts.firstCell(unit + 1))
                            .mapToObj(
                                cell ->
                                    " "
                                        + counts.categoryNames().get(counts.category(cell))
                                        + "="
                                        + counts.count(cell))
                            .collect(Collectors.joining()))
            .collect(Collectors.joining("; "));
    return data.design().terms().size() == 1
        ? cells
        : cells
            + " ~ "
            + IntStream.range(0, counts.units())
                .mapToObj(unit -> Names.number(data.design().value(unit, 1)))
                .collect(Collectors.joining(" "));
  }
}
