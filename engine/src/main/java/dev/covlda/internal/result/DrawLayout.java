package dev.covlda.internal.result;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The columns of one draw: the entries of each small variable in turn, beginning with beta. */
public final class DrawLayout {
  private final List<DrawVariable> variables;
  private final Map<String, Integer> firstColumns = new HashMap<>();
  private final int columns;
  private final int clusters;
  private final int terms;
  private final int dispersions;

  /** Lays out the small ones among some variables, which begin with the {@link PaperVariables}. */
  public DrawLayout(List<DrawVariable> all) {
    variables = all.stream().filter(variable -> !variable.kind().large()).toList();
    int column = 0;
    for (DrawVariable variable : variables) {
      firstColumns.put(variable.name(), column);
      column += variable.size();
    }
    columns = column;
    clusters = variables.get(0).dimensions().get(0).size();
    terms = variables.get(0).dimensions().get(1).size();
    dispersions = variables.get(1).size();
  }

  public List<DrawVariable> variables() {
    return variables;
  }

  /** Returns the parameters that the paper's model lacks. */
  public List<DrawVariable> addedParameters() {
    return variables.stream()
        .filter(each -> each.kind() == DrawVariable.Kind.PARAMETER)
        .filter(each -> first(each.name()) > first(PaperVariables.LOG_POSTERIOR))
        .toList();
  }

  public boolean has(String name) {
    return firstColumns.containsKey(name);
  }

  /** Returns the column of a variable's first entry. */
  public int first(String name) {
    return Objects.requireNonNull(firstColumns.get(name), name);
  }

  public int columns() {
    return columns;
  }

  public int clusters() {
    return clusters;
  }

  public int terms() {
    return terms;
  }

  /** Returns 1 when the dispersion is shared, else the number of clusters. */
  public int dispersions() {
    return dispersions;
  }

  public int coefficients() {
    return clusters * terms;
  }

  public int coefficient(int cluster, int term) {
    return cluster * terms + term;
  }

  /** Returns the column of a cluster's dispersion, shared or not. */
  public int dispersion(int cluster) {
    return coefficients() + (dispersions == 1 ? 0 : cluster);
  }
}
