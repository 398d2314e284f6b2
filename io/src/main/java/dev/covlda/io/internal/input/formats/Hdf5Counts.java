package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.FeatureTypes;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.sheet.Damage;
import dev.covlda.io.internal.input.source.Source;
import io.jhdf.HdfFile;
import java.util.List;

/** Tells the HDF5 formats apart, and reads BIOM 2 and Cell Ranger's matrices. */
final class Hdf5Counts {
  private Hdf5Counts() {}

  static RawCounts read(Source source) {
    return new Damage(source, "HDF5 file", "Copy or export it again.")
        .guard(
            () -> {
              try (HdfFile file = new HdfFile(source.seekable())) {
                return read(new Hdf5Arrays(source, file));
              }
            });
  }

  private static RawCounts read(Hdf5Arrays file) {
    if (file.has("sample") && file.has("observation")) {
      return biom(file);
    } else if (file.has("obs") && file.has("var")) {
      return AnnData.read(file);
    } else if (file.has("matrix/barcodes") && file.has("matrix/features")) {
      return tenx(file, "matrix", "matrix/features/name");
    } else if (file.has("est_counts") && file.has("aux")) {
      throw file.source()
          .error("this is kallisto's HDF5 file. Name the abundance.tsv that goes with it.");
    }
    List<String> genomes =
        file.children("").stream().filter(group -> file.has(group + "/gene_names")).toList();
    if (genomes.isEmpty()) {
      throw file.source()
          .error(
              "this is HDF5, but not a BIOM table, a 10x matrix or AnnData. It holds "
                  + Names.some(file.children(""))
                  + ".");
    }
    String genome = AnnData.choose(file.source(), genomes, "a matrix for each of the genomes");
    return tenx(file, genome, genome + "/gene_names");
  }

  /** A BIOM table's rows are its observations, whichever way it is stored. */
  private static RawCounts biom(Hdf5Arrays file) {
    Source source = file.source();
    List<String> samples = Labels.distinct(file.names("sample/ids"), source);
    List<String> observations = file.names("observation/ids");
    RawCounts counts =
        new RawCounts(
            source,
            file.sparse("sample/matrix", samples, observations),
            Axis.named(samples),
            Axis.named(observations),
            RawCounts.Units.USUALLY_COLUMNS);
    return FeatureTypes.nameColumns(counts, observations, List.of()).transposed();
  }

  private static RawCounts tenx(Hdf5Arrays file, String group, String namesPath) {
    Source source = file.source();
    List<String> barcodes = Labels.distinct(file.names(group + "/barcodes"), source);
    List<String> names = file.names(namesPath);
    String typesPath = group + "/features/feature_type";
    RawCounts counts =
        FeatureTypes.nameColumns(
            new RawCounts(
                source,
                file.sparse(group, barcodes, names),
                Axis.named(barcodes),
                Axis.named(names),
                RawCounts.Units.ALWAYS_ROWS),
            names,
            file.has(typesPath) ? file.names(typesPath) : List.of());
    // As in the folder, the rows are genes. Such files are large, so they are turned only on
    // request.
    return Boolean.FALSE.equals(source.reading().settings().unitsInColumns)
        ? counts.transposed()
        : counts;
  }
}
