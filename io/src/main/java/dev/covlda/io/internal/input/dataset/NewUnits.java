package dev.covlda.io.internal.input.dataset;

import dev.covlda.io.internal.input.CovariateTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Units to which an earlier fit is applied: their covariates, and their counts if known. */
public record NewUnits(
    @Nullable CountsFile counts, CovariateTable covariates, List<String> notes) {}
