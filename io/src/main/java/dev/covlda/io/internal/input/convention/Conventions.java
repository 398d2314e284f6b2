package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;

/** The tools whose tables are known. docs/input.md lists them. */
public final class Conventions {
  /** The first that recognises a table reads it, so the general ones come last. */
  private static final List<Convention> ALL =
      List.of(
          new Mothur(),
          new OneSample("salmon's quant.sf", "Name", "EffectiveLength", "NumReads"),
          new OneSample("kallisto's abundances", "target_id", "eff_length", "est_counts"),
          new OneSample("RSEM's isoforms", "transcript_id", "IsoPct", "expected_count"),
          new OneSample("RSEM's genes", "gene_id", "effective_length", "expected_count"),
          new OneSample("Bracken's estimates", "name", "kraken_assigned_reads", "new_est_reads"),
          new OneSample(
              "a MetaPhlAn profile",
              "#clade_name",
              "relative_abundance",
              "estimated_number_of_reads_from_the_clade"),
          new BrackenCombined(),
          new Clades(),
          new KrakenReport(),
          new Star(),
          new Htseq(),
          new Dada2(),
          new DarwinCore(),
          new FeatureTable(),
          new CoverCodes());

  private Conventions() {}

  /** Returns what is known of a table, unless the flags describe another layout. */
  public static Roles recognise(Table table) {
    InputSettings settings = table.source().reading().settings();
    boolean toldLong =
        settings.format == InputSettings.Format.LONG || settings.categoryColumn != null;
    boolean toldWide =
        settings.format == InputSettings.Format.WIDE || !settings.countColumns.isEmpty();
    for (Convention convention : table.sample().isEmpty() ? List.<Convention>of() : ALL) {
      Roles roles = convention.recognise(table);
      if (roles != null) {
        boolean overruled =
            switch (roles.shape) {
              case LONG -> toldWide;
              case ONE_SAMPLE -> toldWide || toldLong;
              default -> toldLong;
            };
        if (!overruled) {
          return roles;
        }
      }
    }
    return new Roles("", Roles.Shape.UNKNOWN);
  }
}
