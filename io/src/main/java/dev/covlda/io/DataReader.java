package dev.covlda.io;

import dev.covlda.internal.settings.Forms;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.task.Openers;
import dev.covlda.io.internal.task.ReadRequest;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads files as the {@code covlda} command does, in any of its formats.
 *
 * <pre>{@code
 * Data data = new DataReader().covariates(covariatesFile).formula("~ slope + soil").read(countsFile);
 * }</pre>
 *
 * <p>Each option is named like its flag, and returns this reader. Most are needed only when a
 * message asks for them: where it advises {@code --drop-incomplete}, call {@code
 * dropIncomplete(true)}. A word that an option does not know is an {@link
 * IllegalArgumentException}.
 */
public final class DataReader {
  static {
    Openers.register(DataReader.class, reader -> reader.request);
  }

  private final ReadRequest request;

  /** Creates a reader of counts alone, whose design is the intercept. */
  public DataReader() {
    request = new ReadRequest();
  }

  /**
   * Reads a file of counts, a 10x folder or a folder of samples, with the files named so far.
   *
   * @throws InputException if a file is unreadable, malformed or ambiguous, or the formula does not
   *     suit the covariates
   */
  public Data read(Path counts) {
    return new Data(request.read(counts));
  }

  /** Reads the {@link #covariates} of units to predict. The formula is the fit's. */
  public UnitTable readNewUnits(FittedModel fit) {
    return new UnitTable(request.readNewUnits(null, fit.fit.stored.coding()));
  }

  /** Reads the counts of units to place, with the covariates that the fit needs. */
  public UnitTable readNewUnits(FittedModel fit, Path counts) {
    return new UnitTable(request.readNewUnits(counts, fit.fit.stored.coding()));
  }

  /** Reads counts alone, to score them or to add columns from memory. No category is dropped. */
  public UnitTable readCounts(Path counts) {
    return new UnitTable(request.readCounts(counts));
  }

  /** Names a table of covariates, which is joined to the counts by id. */
  public DataReader covariates(Path file) {
    request.settings().covariates = file;
    return recorded("covariates", file);
  }

  /** Sets an R-style formula, in place of every covariate. */
  public DataReader formula(String formula) {
    request.settings().formula = formula;
    return recorded("formula", formula);
  }

  /** Sets the reference level of some factors, by column. */
  public DataReader reference(Map<String, String> levels) {
    request.settings().references = new LinkedHashMap<>(levels);
    return recorded("reference", levels);
  }

  /** Names a file of the categories' names, one on each line. */
  public DataReader vocabulary(Path file) {
    request.settings().vocabulary = file;
    return recorded("vocabulary", file);
  }

  /** Names a file of the units' names, one on each line. */
  public DataReader unitNames(Path file) {
    request.settings().unitNames = file;
    return recorded("unit-names", file);
  }

  /** Drops the categories with fewer tokens in all. */
  public DataReader minCount(long tokens) {
    request.settings().minCount = tokens;
    return recorded("min-count", tokens);
  }

  /** Drops the categories found in fewer units. */
  public DataReader minUnits(int units) {
    request.settings().minUnits = units;
    return recorded("min-units", units);
  }

  /** Drops the categories found in a smaller share of the units, from 0 to 1. */
  public DataReader minShare(double share) {
    request.settings().minShare = share;
    return recorded("min-share", share);
  }

  /** Says whether the units are the columns of the counts. */
  public DataReader transpose(boolean unitsAreColumns) {
    request.settings().unitsInColumns = unitsAreColumns;
    return recorded("transpose", unitsAreColumns);
  }

  /** Drops the units that lack a covariate in use, instead of stopping. */
  public DataReader dropIncomplete(boolean drop) {
    request.settings().dropIncomplete = drop;
    return recorded("drop-incomplete", drop);
  }

  /** Keeps as empty each unit that has no counts, or only blank cells. */
  public DataReader absentAsEmpty(boolean keep) {
    request.settings().absentAsEmpty = keep;
    return recorded("absent-as-empty", keep);
  }

  /** Sets the layout of the counts, such as "wide", "long", "baskets", "ldac" or "uci". */
  public DataReader format(String layout) {
    request.settings().format = Forms.choose("format", InputSettings.Format.class, layout);
    return recorded("format", layout);
  }

  /** Says whether the table of counts, or LDA-C's vocabulary, has a header. */
  public DataReader header(boolean present) {
    request.settings().header = present;
    return recorded("header", present);
  }

  /** Names the column of ids in the table of counts, or "none". */
  public DataReader idColumn(String name) {
    request.settings().idColumn = name;
    return recorded("id-column", name);
  }

  /** Names the column of ids in the covariates. With "none", rows match by order. */
  public DataReader covariateIdColumn(String name) {
    request.settings().covariateIdColumn = name;
    return recorded("covariate-id-column", name);
  }

  /** Names the column of categories in a long table. */
  public DataReader categoryColumn(String name) {
    request.settings().categoryColumn = name;
    return recorded("category-column", name);
  }

  /** Names the column of counts in a long table. With "none", each row is one token. */
  public DataReader countColumn(String name) {
    request.settings().countColumn = name;
    return recorded("count-column", name);
  }

  /**
   * Names the counts in a wide table that also holds covariates: names, first:last, prefix* or
   * *suffix.
   */
  public DataReader countColumns(String... names) {
    request.settings().countColumns = List.of(names);
    return recorded("count-columns", List.of(names));
  }

  /** Names the covariates in the table of counts. */
  public DataReader covariateColumns(String... names) {
    request.settings().covariateColumns = List.of(names);
    return recorded("covariate-columns", List.of(names));
  }

  /** Names columns to leave out of the table of counts. */
  public DataReader ignoreColumns(String... names) {
    request.settings().ignoredColumns = List.of(names);
    return recorded("ignore-columns", List.of(names));
  }

  /** Leaves rows out of the counts, by id: names, prefix* or *suffix. */
  public DataReader dropRows(String... ids) {
    request.settings().droppedRows = List.of(ids);
    return recorded("drop-rows", List.of(ids));
  }

  /** Reads only the rows of the table of counts that have these values, by column. */
  public DataReader keepRows(Map<String, String> values) {
    request.settings().keptRows = new LinkedHashMap<>(values);
    return recorded("keep-rows", values);
  }

  /** Leaves out the rows of a long table whose count is negative. */
  public DataReader skipReturns(boolean skip) {
    request.settings().skipReturns = skip;
    return recorded("skip-returns", skip);
  }

  /** Leaves out the rows whose unit or category is blank or NA. */
  public DataReader skipBlankIds(boolean skip) {
    request.settings().skipBlankIds = skip;
    return recorded("skip-blank-ids", skip);
  }

  /** Rounds estimated counts to whole numbers. */
  public DataReader round(boolean round) {
    request.settings().round = round;
    return recorded("round", round);
  }

  /** Sets the rank to take from a table of every rank, from "domain" to "species". */
  public DataReader rank(String rank) {
    request.settings().rank = Forms.choose("rank", InputSettings.Rank.class, rank);
    return recorded("rank", rank);
  }

  /** Sets the type of feature to take from Cell Ranger, or "all". */
  public DataReader featureType(String type) {
    request.settings().featureType = type;
    return recorded("feature-type", type);
  }

  /** Names the matrix of an h5ad file, or a genome of Cell Ranger 2. */
  public DataReader layer(String name) {
    request.settings().layer = name;
    return recorded("layer", name);
  }

  /** Names the sheet of counts. */
  public DataReader sheet(String name) {
    request.settings().sheet = name;
    return recorded("sheet", name);
  }

  /** Names the sheet of covariates. */
  public DataReader covariateSheet(String name) {
    request.settings().covariateSheet = name;
    return recorded("covariate-sheet", name);
  }

  /** Sets the encoding of text without a byte-order mark. */
  public DataReader encoding(Charset encoding) {
    request.settings().encoding = encoding;
    return recorded("encoding", encoding);
  }

  /** Sets the decimal mark where 1,234 is in doubt: "point" or "comma". */
  public DataReader decimal(String mark) {
    request.settings().decimal = Forms.choose("decimal", InputSettings.Decimal.class, mark);
    return recorded("decimal", mark);
  }

  /** Sets the order of dates where 01/02/2024 is in doubt: "dmy" or "mdy". */
  public DataReader dateOrder(String order) {
    request.settings().dateOrder = Forms.choose("date-order", InputSettings.DateOrder.class, order);
    return recorded("date-order", order);
  }

  private DataReader recorded(String flag, Object value) {
    request.record(flag, value);
    return this;
  }
}
