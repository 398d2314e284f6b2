package dev.covlda.io.internal.store;

import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.io.internal.checks.FitChecks;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.formula.FieldAxes;
import dev.covlda.io.internal.input.CovariateTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A fit with all that later commands need. Its draws can be read until it is closed. */
public final class StoredFit implements AutoCloseable {
  private final FitResult result;
  private final CovariateTable covariates;
  private final DesignCoding coding;
  private RunRecord record;
  private final List<String> fileWarnings;
  private final Runnable release;
  private List<String> coordinates;
  private @Nullable List<Finding> findings;
  private @Nullable FitSummary summary;

  /** Wraps a result that holds no file open. */
  public StoredFit(
      FitResult result, CovariateTable covariates, DesignCoding coding, RunRecord record) {
    this(result, covariates, coding, record, List.of(), () -> {});
  }

  StoredFit(
      FitResult result,
      CovariateTable covariates,
      DesignCoding coding,
      RunRecord record,
      List<String> fileWarnings,
      Runnable release) {
    this.result = result;
    this.covariates = covariates;
    this.coding = coding;
    this.record = record;
    this.fileWarnings = fileWarnings;
    this.release = release;
    coordinates = record.coordinates();
  }

  public FitResult result() {
    return result;
  }

  public CovariateTable covariates() {
    return covariates;
  }

  public DesignCoding coding() {
    return coding;
  }

  /** Returns the units' coordinates in each field, by the name of its term. */
  public Map<String, FieldAxes> fieldAxes() {
    return coding.fieldAxes(covariates, result.counts());
  }

  public RunRecord record() {
    return record;
  }

  /** Takes a record of the same run, with another level or command. */
  public void replace(RunRecord other) {
    record = other;
  }

  /** Returns what the user should know of the files it came from, such as a damaged checkpoint. */
  public List<String> fileWarnings() {
    return fileWarnings;
  }

  /** Has the checks take positions from these two columns. An empty list changes nothing. */
  public void locate(List<String> columns) {
    if (!columns.isEmpty() && !columns.equals(coordinates)) {
      coordinates = columns;
      findings = null;
      summary = null;
    }
  }

  /** Returns the checks of the model that this fit fails. */
  public List<Finding> findings() {
    if (findings == null) {
      findings = FitChecks.of(result, covariates, coding, coordinates);
    }
    return findings;
  }

  /** Returns the summary at a level, with the findings' warnings, remembering the last one. */
  public FitSummary summary(double level) {
    if (summary == null || summary.level() != level) {
      List<Concern> misfits = findings().stream().map(Finding::warning).toList();
      summary = FitSummary.of(result, level).withWarnings(misfits);
    }
    return summary;
  }

  @Override
  public void close() {
    release.run();
  }
}
