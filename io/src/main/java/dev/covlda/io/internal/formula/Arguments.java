package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a call after its first, matched to parameters as in R: by label, by the start of
 * a label, and then by position.
 */
final class Arguments {
  /** What R calls the first parameter of the functions here. */
  private static final Set<String> FIRST = Set.of("", "x", "test", "from");

  private final Expression call;
  private final Map<String, Expression> given = new HashMap<>();

  Arguments(Expression call, String... parameters) {
    this.call = call;
    List<String> free = new ArrayList<>(List.of(parameters));
    List<Expression> rest = new ArrayList<>(call.operands().subList(1, call.operands().size()));
    rest.removeIf(argument -> take(argument.label(), argument, free));
    rest.removeIf(argument -> take(completed(argument.label(), free), argument, free));
    rest.removeIf(
        argument ->
            argument.label().isEmpty() && !free.isEmpty() && take(free.get(0), argument, free));
    if (!rest.isEmpty() || !FIRST.contains(call.operand(0).label())) {
      throw error(
          call.text()
              + " takes a column"
              + (parameters.length == 0 ? " alone" : ", then " + String.join(", ", parameters)));
    }
  }

  private boolean take(String parameter, Expression argument, List<String> free) {
    boolean known = free.remove(parameter);
    if (known && !argument.is(Kind.CONSTANT, "NULL")) {
      given.put(parameter, argument);
    }
    return known;
  }

  private static String completed(String label, List<String> free) {
    List<String> matches = free.stream().filter(name -> name.startsWith(label)).toList();
    return !label.isEmpty() && matches.size() == 1 ? matches.get(0) : "";
  }

  /** Refuses any argument but the first. */
  static Expression only(Expression call) {
    return new Arguments(call).call.operand(0);
  }

  @Nullable Expression get(String parameter) {
    return given.get(parameter);
  }

  Expression require(String parameter) {
    Expression argument = given.get(parameter);
    if (argument == null) {
      throw error("the argument " + parameter + " is missing");
    }
    return argument;
  }

  int whole(String parameter, int fallback, int most) {
    Expression argument = given.get(parameter);
    if (argument == null) {
      return fallback;
    }
    if (argument.kind() != Kind.NUMBER
        || !argument.text().matches("[1-9]\\d{0,3}")
        || Integer.parseInt(argument.text()) > most) {
      throw error(parameter + " must be a whole number from 1 to " + most);
    }
    return Integer.parseInt(argument.text());
  }

  boolean flag(String parameter, boolean fallback) {
    Expression argument = given.get(parameter);
    if (argument != null && !isFlag(argument)) {
      throw error(parameter + " must be TRUE or FALSE");
    }
    return argument == null ? fallback : argument.text().startsWith("T");
  }

  /** T and F count here even if a column has that name. */
  static boolean isFlag(Expression argument) {
    return (argument.kind() == Kind.CONSTANT || argument.kind() == Kind.NAME)
        && Set.of("TRUE", "FALSE", "T", "F").contains(argument.text());
  }

  InputException error(String problem) {
    return error(call, problem);
  }

  static InputException error(Expression place, String problem) {
    return new InputException("In the formula, " + place.spelling() + ": " + problem + ".");
  }
}
