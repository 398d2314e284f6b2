package dev.covlda.io.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.io.internal.input.dataset.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as the tools of each field write them. */
class ToolsTest extends InputFiles {
  private static final String SAMPLES = "gutA→gutB→skinA→skinB";
  private static final String GENES = " / Qrx1→12→0→7→3 / Vlm2→0→9→31→2 / Zed3→5→1→20→8";
  private static final String CLADES =
      """
      clade_name→NCBI_tax_id→gutA→gutB→skinA→skinB
      UNCLASSIFIED→-1→50→50→50→50
      k__B→2→12→9→38→5
      k__B|g__P→2|4→12→9→38→5
      k__B|g__P|s__unus→2|4|5→12→0→7→3
      k__B|g__P|s__duo→2|4|6→0→9→31→2
      k__A→3→5→1→20→10
      k__A|g__T→3|7→5→1→20→8
      k__A|g__T|s__tres→3|7|8→5→1→20→8
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "label→Group→numOtus→Qrx1→Vlm2→Zed3 / 0.03→gutA→3→12→0→5→ / 0.03→gutB→3→0→9→1→ / 0.03→skinA→3→7→31→20→ / 0.03→skinB→3→3→2→8→",
        "Representative_Sequence→total→"
            + SAMPLES
            + " / Qrx1→22→12→0→7→3 / Vlm2→42→0→9→31→2 / Zed3→34→5→1→20→8",
        "→"
            + SAMPLES
            + GENES
            + " / __no_feature→410→390→520→470 / __ambiguous→31→28→33→29 / __too_low_aQual→0→0→0→0",
        "→" + SAMPLES + GENES + " / no_feature→410→390→520→470 / ambiguous→31→28→33→29",
        "id→" + SAMPLES + " / N_unmapped→9→9→9→9 / N_noFeature→80→70→60→50" + GENES,
        "sample,Qrx1,Vlm2,Zed3,X__no_feature / gutA,12,0,5,80 / gutB,0,9,1,70 / skinA,7,31,20,60 / skinB,3,2,8,50",
        "# Program:featureCounts / Geneid→Chr→Start→End→Strand→Length→gene_name→"
            + SAMPLES
            + " / Qrx1→7→100→900→+→801→a→12→0→7→3 / Vlm2→7→1200;1900→1500;2400→-;-→802→a→0→9→31→2 / Zed3→7;7→5000→5300→+→701→b→5→1→20→8",
        "gene_id→gene_name→length→"
            + SAMPLES
            + " / Qrx1→a→801→12→0→7→3 / Vlm2→a→802→0→9→31→2 / Zed3→b→701→5→1→20→8",
        "name→taxonomy_id→taxonomy_lvl→gutA_num→gutA_frac→gutB_num→gutB_frac→skinA_num→skinA_frac→skinB_num→skinB_frac"
            + " / Qrx1→7001→S→12→0.7→0→0.0→7→0.1→3→0.2 / Vlm2→7014→S→0→0.0→9→0.9→31→0.5→2→0.2 / Zed3→7027→S→5→0.3→1→0.1→20→0.4→8→0.6",
        "#OTU ID,gutA,gutB,skinA,skinB,taxonomy / Qrx1,12,0,7,3,k__B; p__F / Vlm2,0,9,31,2,k__B; p__P / Zed3,5,1,20,8,k__A; p__T",
        "sample,year,Qrx1,Vlm2,Zed3,effort / gutA,2019,12,0,5,2 / gutB,2019,0,9,1,4 / skinA,2020,7,31,20,2 / skinB,2021,3,2,8,3",
        "sample,nets,Qrx1,Vlm2,Zed3,total / gutA,4,12,0,5,17 / gutB,4,0,9,1,10 / skinA,2,7,31,20,58 / skinB,3,3,2,8,13",
        GUT_CSV + "lost,NA,NA,NA",
        "gene→gutA→gutB→lost→skinA→skinB / Qrx1→12→0→→7→3 / Vlm2→0→9→→31→2 / Zed3→5→1→→20→8"
      })
  void bookkeepingIsLeftOutAndNoted(String text) {
    Dataset data = read(text);
    assertThat(summary(data)).isEqualTo(GUT);
    assertThat(notes(data)).containsAnyOf("left out", "did not count");
    assertThat(data.design().terms()).containsExactly("(Intercept)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      doc,effort,year,length,total,cat / a,0,2,1,0,9 / b,3,0,0,1,4 => [effort, year, length, total, cat]
      doc,unmapped,mapped / a,1,2 / b,3,0 => [unmapped, mapped]
      doc,ambiguous,clear / a,1,2 / b,3,0 => [ambiguous, clear]
      id,k__B,k__B;p__F,k__B;p__P / a,9,2,0 / b,3,0,1 => [k__B, k__B;p__F, k__B;p__P]
      """)
  void wordsAndTaxaThatOnlyLookLikeBookkeepingStay(String text, String categories) {
    assertThat(read(text).counts().categoryNames()).hasToString(categories);
  }

  @Test
  void cladesAreCountedOnceAtTheLowestRank() {
    Dataset data = read(CLADES);
    assertThat(summary(data))
        .isEqualTo(
            GUT.replace(
                "Qrx1, Vlm2, Zed3", "k__B|g__P|s__unus, k__B|g__P|s__duo, k__A|g__T|s__tres"));
    assertThat(notes(data)).contains("every rank", "leaves out 202 reads");
    settings.rank = InputSettings.Rank.GENUS;
    assertThat(summary(read(CLADES)))
        .endsWith("[k__B|g__P, k__A|g__T] [[12, 5], [9, 1], [38, 20], [5, 8]]");
    assertThat(refusal(GUT_CSV)).contains("nothing here for --rank");
  }

  @Test
  void parentsThatSumTheirChildrenAreLeftOutWhateverTheirNames() {
    assertThat(summary(read("id,Birds,Birds;wren,Birds;tit,Voles / a,3,1,2,7 / b,5,5,0,1")))
        .isEqualTo("[a, b] [Birds;wren, Birds;tit, Voles] [[1, 2, 7], [5, 0, 1]]");
  }

  @Test
  void sequencesInRowsAreCategories() {
    String sequence = "ACGT".repeat(10);
    assertThat(summary(read(",a,b / " + sequence + "A,1,2 / " + sequence + "C,3,0")))
        .startsWith("[a, b] [ACGT")
        .endsWith("[[1, 3], [2, 0]]");
    assertThat(notes(read("," + sequence + "A," + sequence + "C / a,1,2 / b,3,0")))
        .contains("DADA2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"taxonomy_id", "Taxid", "NCBI_tax_id"})
  void numberedTaxaInRowsAreCategories(String heading) {
    assertThat(summary(read(heading + ",a,b / 9606,4,5 / 562,0,7 / 1280,3,1")))
        .isEqualTo("[a, b] [9606, 562, 1280] [[4, 0, 3], [5, 7, 1]]");
  }

  /** In each pattern, G is a gene and N its count. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '$',
      textBlock =
          """
      %s.counts.txt | $$ | G→N | __no_feature→400 / __ambiguous→3
      %s.tsv | $$ | G→symbol→N | __no_feature→→400
      run/%s_ReadsPerGene.out.tab | N_unmapped→5→5→5 / N_noFeature→70→80→90 | G→N→1→2 | $$
      %s/quant.sf | Name→Length→EffectiveLength→TPM→NumReads | G→900→750.5→3.25→N.000 | $$
      %s/abundance.tsv | target_id→length→eff_length→est_counts→tpm | G→900→750.5→N→3.25 | $$
      %s.genes.results | gene_id→transcript_id(s)→length→effective_length→expected_count→TPM | G→t→900→750.5→N.00→3.25 | $$
      %s/%s.genes.results | gene_id→effective_length→expected_count | G→750.5→N.00 | $$
      %s.count_table | Representative_Sequence→total | G→N | $$
      %s.isoforms.results | transcript_id→gene_id→expected_count→IsoPct | G→g→N.00→100.00 | $$
      %s.bracken | name→taxonomy_id→taxonomy_lvl→kraken_assigned_reads→added_reads→new_est_reads→fraction_total_reads | G→7→S→1→1→N→0.25 | $$
      %s.kreport | 10.00→50→50→U→0→unclassified / 90.00→450→2→R→1→root / 80.00→400→9→G→5→  Genus | 1.50→N→0→S→7→    G / 1.00→1→1→S1→8→      G strain | $$
      %s.profile.txt | #mpa_v31 / #900 reads processed / #clade_name→clade_taxid→relative_abundance→coverage→estimated_number_of_reads_from_the_clade | G→2→12.5→0.25→N | $$
      %s.txt | Geneid→Chr→Start→End→Strand→Length→reads.bam | G→1→10→90→+→81→N | $$
      """)
  void aFolderOrAZipHoldsAFileForEachSample(String name, String top, String row, String bottom)
      throws IOException {
    BinaryFiles gut = BinaryFiles.GUT;
    List<Object> zipped = new ArrayList<>();
    for (int unit = 0; unit < gut.units().size(); unit++) {
      List<String> lines = new ArrayList<>(List.of(top));
      for (int gene = 0; gene < gut.categories().size(); gene++) {
        lines.add(
            row.replace("N", "" + gut.table()[unit][gene])
                .replace("G", gut.categories().get(gene)));
      }
      lines.add(bottom);
      String own = name.replace("%s", gut.units().get(unit));
      zipped.addAll(
          List.of(
              own, Files.readAllBytes(file("samples/" + own, String.join("\n", lines).strip()))));
    }
    settings.covariates = file("samples/organs.csv", ORGANS);
    Dataset data = read(folder.resolve("samples"));
    assertThat(summary(data)).isEqualTo(GUT);
    assertThat(data.checksums()).containsOnlyKeys("counts", "covariates");
    assertThat(summary(read(file("samples.zip", BinaryFiles.zip(zipped.toArray())))))
        .isEqualTo(GUT);
  }

  @Test
  void rsemGivesItsGenesAmongItsOtherFiles() {
    for (String sample : List.of("a", "b")) {
      file(
          "rsem/" + sample + ".genes.results",
          "gene_id→effective_length→expected_count / g1→70→4 / g2→90→3");
      file(
          "rsem/" + sample + ".isoforms.results", "transcript_id→expected_count→IsoPct / t1→4→100");
      file("rsem/" + sample + ".stat/" + sample + ".cnt", "0 7 0 7");
    }
    assertThat(summary(read(folder.resolve("rsem")))).isEqualTo("[a, b] [g1, g2] [[4, 3], [4, 3]]");
  }

  @Test
  void readsOfNoTagAreLeftOutOfTagCounts() {
    Dataset data = read(",c1,c2 / CD3-GGAGAAGA,4,0 / CD4-CCACAATG,1,2 / unmapped,50,60");
    assertThat(summary(data)).isEqualTo("[c1, c2] [CD3-GGAGAAGA, CD4-CCACAATG] [[4, 1], [0, 2]]");
    assertThat(notes(data)).contains("110 unassigned reads");
  }

  @Test
  void aHeaderThatLooksLikeACommentTellsTheDelimiter() {
    assertThat(summary(read("# From biom / #OTU ID,a,b / k__B;p__F,1,2 / k__A;p__T,3,0")))
        .isEqualTo("[a, b] [k__B;p__F, k__A;p__T] [[1, 3], [2, 0]]");
    assertThat(summary(read("# Plots, 2024 / id;wren, adult / a;1,0 / b;3,0")))
        .isEqualTo("[a, b] [wren, adult] [[1], [3]]");
  }

  @Test
  void aFolderOfOtherFilesIsRefused() {
    file("mixed/a.txt", "Qrx1→1 / Vlm2→2 / __no_feature→4");
    file("mixed/b.txt", "plot,ph / a,4 / b,5");
    assertThat(refusal(folder.resolve("mixed"))).contains("b.txt: it is not HTSeq's counts");
    file("noted/README.md", "# Counts / Made in 2024.");
    file("noted/a.txt", "Qrx1→1 / Vlm2→2 / __no_feature→4");
    assertThat(refusal(folder.resolve("noted"))).contains("README.md: it is not HTSeq's counts");
    file("plain/a.csv", "id,n / a,1 / b,2");
    assertThat(refusal(folder.resolve("plain"))).contains("Name the file of counts");
  }

  @Test
  void unsurveyedRowsAreNoZerosAndEffortMayJoinOtherCovariates() {
    String traps =
        "month,ntraps,AA,BB,CC,total / m1,,,,, / m2,490,4,0,7,11 / m3,,,,, / m4,441,2,5,1,8 / m5,490,0,3,6,9";
    for (String rain :
        List.of(
            "month,rain / m1,3.5 / m2,7 / m3,10.5 / m4,14 / m5,17.5",
            "rain / 3.5 / 7 / 10.5 / 14 / 17.5")) {
      settings.covariates = file("weather.csv", rain);
      settings.formula = "~ rain + offset(log(ntraps))";
      Dataset data = read(traps);
      assertThat(summary(data))
          .isEqualTo("[m2, m4, m5] [AA, BB, CC] [[4, 0, 7], [2, 5, 1], [0, 3, 6]]");
      assertThat(data.covariates().column("ntraps").numbers()).containsExactly(490, 441, 490);
      assertThat(data.covariates().column("rain").numbers()).containsExactly(7, 14, 17.5);
      settings.formula = null;
      assertThat(read(traps).design().terms()).containsExactly("(Intercept)", "rain");
    }
  }

  @Test
  void theWordTotalLeavesOtherWordsAlone() {
    String words = "id,card,count,lost,show,total / a,1,0,0,1,0 / b,0,1,0,0,1 / c,1,0,1,0,1";
    assertThat(read(words).counts().tokens()).isEqualTo(7);
  }

  @Test
  void aBlankRowIsZerosWhereBlanksAreZeros() {
    assertThat(summary(read("id,a,b / u,,2 / v,, / w,4,")))
        .isEqualTo("[u, v, w] [a, b] [[0, 2], [0, 0], [4, 0]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      eventID→scientificName→occurrenceStatus / e1→una→present / e1→altera→absent / e2→una→absent / e2→altera→present / e3→una→present / e3→altera→present => [[1, 0], [0, 1], [1, 1]]
      id,year,individualCount,eventID,scientificName,occurrenceStatus / 1,2019,4,e1,una,PRESENT / 2,2019,,e1,altera,PRESENT / 3,2019,,e2,una,ABSENT / 4,2020,2,e3,una,PRESENT => [[4, 1], [0, 0], [2, 0]]
      eventID,scientificName,organismQuantity,organismQuantityType / e1,una,3,individuals / e2,altera,2,individuals / e3,una,1,individuals => [[3, 0], [0, 2], [1, 0]]
      eventID,scientificName,organismQuantity,organismQuantityType / e1,una,300,grams / e2,altera,250,grams / e3,una,100,grams => [[1, 0], [0, 1], [1, 0]]
      site,species,status / e1,una,detected / e1,altera,not detected / e2,altera,detected / e3,una,not detected => [[1, 0], [0, 1], [0, 0]]
      """)
  void occurrencesCountIndividualsAndNeverAbsences(String text, String cells) {
    assertThat(summary(read(text))).isEqualTo("[e1, e2, e3] [una, altera] " + cells);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X1a.soil,X2a.soil,b.3",
        "bam/1a-soil.sorted.bam,bam/2a-soil.sorted.bam,bam/b 3.sorted.bam",
        "1a-soil_num,2a-soil_num,b 3_num"
      })
  void idsMatchAsToolsRespellThem(String header) {
    settings.covariates = file("meta.csv", "sample,ph / b 3,5 / 1a-soil,4 / 2a-soil,4.5");
    Dataset data = read("," + header + " / Qrx1,12,0,7 / Vlm2,0,9,31");
    assertThat(summary(data))
        .isEqualTo("[1a-soil, 2a-soil, b 3] [Qrx1, Vlm2] [[12, 0], [0, 9], [7, 31]]");
    assertThat(data.covariates().column("ph").numbers()).containsExactly(4, 4.5, 5);
    assertThat(notes(data)).contains("for '1a-soil'");
  }

  @Test
  void anIdWithTwoPossibleSpellingsMatchesNeither() {
    settings.covariates = file("meta.csv", "sample,ph / a-1,4 / a 1,5 / b,6");
    assertThat(refusal("sample,x,y / a.1,1,2 / b,3,4")).contains("lacks 1 id");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tea,plums,rye loaf / oat bar / plums,oat bar / tea,rye loaf,plums,figs",
        "Item 1;Item 2;Item 3;Item 4 / tea;plums;rye loaf; / oat bar;;; / plums;oat bar;; / tea;rye loaf;plums;figs"
      })
  void basketsAreRecognised(String text) {
    assertThat(summary(read(text)))
        .isEqualTo(
            "[1, 2, 3, 4] [tea, plums, rye loaf, oat bar, figs] [[1, 1, 1, 0, 0], [0, 0, 0, 1, 0], [0, 1, 0, 1, 0], [1, 1, 1, 0, 1]]");
    settings.droppedRows = List.of("*s");
    assertThat(summary(read(text))).startsWith("[1, 2, 3, 4] [tea, rye loaf, oat bar] ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "word / otter / heron / vole / reed",
        "\"x\" / \"otter\" / \"heron\" / \"vole\" / \"reed\"",
        "\"\",\"x\" / \"1\",\"otter\" / \"2\",\"heron\" / \"3\",\"vole\" / \"4\",\"reed\"",
        ",0 / 0,otter / 1,heron / 2,vole / 3,reed",
        "→word / 0→otter / 1→heron / 2→vole / 3→reed",
        "1 otter / 2 heron / 3 vole / 4 reed"
      })
  void aListOfNamesMayHaveAHeaderOrRowNumbers(String names) {
    settings.vocabulary = file("words.txt", names);
    String expected =
        "[1, 2, 3] [otter, heron, vole, reed] [[3, 2, 0, 0], [0, 0, 1, 4], [1, 0, 2, 1]]";
    assertThat(summary(read("2 0:3 1:2 / 2 2:1 3:4 / 3 0:1 2:2 3:1"))).isEqualTo(expected);
    assertThat(summary(read("3 / 4 / 7 / 1 1 3 / 1 2 2 / 2 3 1 / 2 4 4 / 3 1 1 / 3 3 2 / 3 4 1")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '$',
      textBlock =
          """
      plot,una,altera / p1,0.1,15 / p2,5,0 / p3,40,0.5 => cover values
      releve,una,altera,tertia / r1,+,2a,. / r2,r,1,3 / r3,.,4,+ => cover values on the Braun-Blanquet scale
      A meadow / (I5,3(I5,F5.0)) / 3 /     1    1   4.    2   1. /     0 => Cornell
      clade_name→a→b / k__B→100.0→100.0 / k__B|p__F→60.5→20.25 / k__B|p__P→39.5→79.75 => rel_ab_w_read_stats
      gene,a,b / g1,25.25,10.75 / g2,74.75,89.25 => relative abundances
      gene,a,b / g1,250000.25,100000.75 / g2,749999.75,899999.25 / g3,0,0 => scaled or transformed
      gene,a,b / g1,1.5619,0 / g2,2.1403,0.6931 => scaled or transformed
      ,input,filtered,denoised,nonchim / a,900,800,790,700 / b,500,450,440,400 => DADA2's record
      $#Compressed Format: / Representative_Sequence→total→a→b / s1→7→1,4→2,3 / s2→9→1,5$ => line 4: the counts add up to 5, but the total is '9'
      $#Compressed Format: / Representative_Sequence→total→a→b / s1→7→1,4→3,3$ => line 3: expected a group from 1 to 2
      label→Group→numOtus→a→b / 1→u→2→4→1 / 1→v→2→3 => cut short
      id,year,text / d1,2019,"Otters / d2,2020,Herons / d3,2021,5" => line 2: a quote opens here and closes on a later line
      """)
  void whatIsNotCountsIsNamedWithoutAFlag(String text, String message) {
    assertThat(refusal(text)).contains(message).doesNotContain(" --");
  }

  @Test
  void sharesAreNeverRounded() {
    settings.round = true;
    assertThat(refusal("id,a,b / u,25.5,74.5 / v,100,0")).contains("relative abundances");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5\"", "5\" deep", "5 inches"})
  void strayQuotesBetweenTabsSwallowNoRows(String ending) {
    String filler =
        IntStream.range(0, 3_000)
            .mapToObj(i -> "f" + i + "→1→" + "word ".repeat(9) + "\n")
            .collect(Collectors.joining());
    for (String before : List.of("", filler)) {
      settings.formula = "~ 1";
      settings.covariates =
          file(
              "posts.tsv",
              "doc→year→text / "
                  + before
                  + "d1→2019→\"Otters, he said / d2→2020→Herons / d3→2021→A burrow of "
                  + ending
                  + " / d4→2022→Reeds");
      assertThat(
              read("id,a,b / d1,1,2 / d2,3,0 / d3,0,5 / d4,2,2")
                  .covariates()
                  .column("text")
                  .texts())
          .containsExactly("\"Otters, he said", "Herons", "A burrow of " + ending, "Reeds");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "doc,text / d1,\"Dear Sir\nthanks, bye\" / d2,No",
        "doc→text / d1→\"Dear Sir\n→thanks, bye\" / d2→No"
      })
  void aCellOfSeveralLinesStaysOne(String text) {
    settings.formula = "~ 1";
    settings.covariates = file("posts", text);
    assertThat(read("id,a,b / d1,1,2 / d2,3,0").covariates().column("text").texts().get(0))
        .startsWith("Dear Sir\n")
        .endsWith("bye");
  }
}
