package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The names that mark the rows of a table as genes, taxa or other categories. */
public final class Features {
  static final String SEQUENCE = "[ACGTN]{30,}";

  private static final String TAXON_NUMBER = "(ncbi)?tax(onomy)?id";

  private static final Set<String> ID_NAMES =
      Set.of(
          "otu",
          "otuid",
          "asv",
          "asvid",
          "featureid",
          "gene",
          "geneid",
          "transcriptid",
          "tx",
          "taxon",
          "species",
          "word",
          "term",
          "category");
  private static final Set<String> TAXONOMY =
      Set.of(
          "taxonomy",
          "taxon",
          "consensuslineage",
          "lineage",
          "domain",
          "kingdom",
          "phylum",
          "class",
          "order",
          "family",
          "genus",
          "species");
  private static final Pattern ANNOTATION =
      Pattern.compile(
          "(gene|tx|transcript)?(name|symbol|biotype|type|length|description)|geneid|entrez(gene)?id|transcriptids"
              + "|chr|chrom|chromosome|seqnames|start|end|strand|width|sequence|confidence|"
              + TAXON_NUMBER);

  /** DADA2's whole sequences, numbered OTUs and ASVs, and Ensembl's genes and transcripts. */
  private static final Pattern ID =
      Pattern.compile(SEQUENCE + "|(?i:z?otu|asv)_?\\d+|ENS[A-Z]*[GT]\\d+(\\.\\d+)?");

  private Features() {}

  /** Returns whether the name of an id column says that the rows are categories. */
  public static boolean isIdName(String name) {
    return ID_NAMES.contains(Cells.key(name)) || isTaxonNumber(name);
  }

  /** Returns whether a column's name says that its numbers are the ids of taxa. */
  public static boolean isTaxonNumber(String name) {
    return Cells.key(name).matches(TAXON_NUMBER);
  }

  /** Returns whether a column holds a taxonomy, or one rank of it. */
  public static boolean isTaxonomy(Table table, int column) {
    return TAXONOMY.contains(Cells.key(table.header().get(column))) && !table.holdsNumbers(column);
  }

  static boolean isAnnotation(Table table, int column) {
    return ANNOTATION.matcher(Cells.key(table.header().get(column))).matches()
        || isTaxonomy(table, column);
  }

  static boolean areIds(List<String> cells) {
    return 2 * cells.stream().filter(cell -> ID.matcher(cell).matches()).count() > cells.size();
  }
}
