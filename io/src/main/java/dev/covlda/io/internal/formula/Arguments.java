package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of a call after its first, matched to parameters by label and then by position. */
final class Arguments {
  private final Expression call;
  private final Map<String, Expression> given = new HashMap<>();

  Arguments(Expression call, String... parameters) {
    this.call = call;
    List<String> free = new ArrayList<>(List.of(parameters));
    List<Expression> rest = call.operands().subList(1, call.operands().size());
    List<Expression> unlabelled = new ArrayList<>();
    boolean known = call.operand(0).label().isEmpty() || call.operand(0).label().equals("x");
    for (Expression argument : rest) {
      if (argument.label().isEmpty()) {
        unlabelled.add(argument);
      } else {
        known &= free.remove(argument.label());
        given.put(argument.label(), argument);
      }
    }
    if (!known || unlabelled.size() > free.size()) {
      throw error(
          call.text()
              + " takes a column"
              + (parameters.length == 0 ? " alone" : ", then " + String.join(", ", parameters)));
    }
    for (int i = 0; i < unlabelled.size(); i++) {
      given.put(free.get(i), unlabelled.get(i));
    }
  }

  /** Refuses any argument but the first. */
  static Expression only(Expression call) {
    return new Arguments(call).call.operand(0);
  }

  @Nullable Expression get(String parameter) {
    return given.get(parameter);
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
    if (argument != null && !argument.is(Kind.NAME, "TRUE") && !argument.is(Kind.NAME, "FALSE")) {
      throw error(parameter + " must be TRUE or FALSE");
    }
    return argument == null ? fallback : argument.text().equals("TRUE");
  }

  /** Returns the texts of a literal, or of the literals in {@code c(...)}. */
  static List<String> literals(Expression list) {
    List<String> texts = new ArrayList<>();
    for (Expression item : list.is(Kind.CALL, "c") ? list.operands() : List.of(list)) {
      boolean negative = item.is(Kind.OPERATOR, "-") && item.operands().size() == 1;
      if (item.kind() == Kind.STRING || item.kind() == Kind.NUMBER) {
        texts.add(item.text());
      } else if (negative && item.operand(0).kind() == Kind.NUMBER) {
        texts.add(item.spelling());
      } else {
        throw error(item, "expected a number or a \"quoted\" level");
      }
    }
    return texts;
  }

  InputException error(String problem) {
    return error(call, problem);
  }

  static InputException error(Expression place, String problem) {
    return new InputException("In the formula, " + place.spelling() + ": " + problem + ".");
  }
}
