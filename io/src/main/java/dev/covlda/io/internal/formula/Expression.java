package dev.covlda.io.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A node of a parsed formula.
 *
 * @param text the name, literal, operator or function
 * @param label the name given to this node as an argument, as in {@code df = 3}; else empty
 */
record Expression(Kind kind, String text, List<Expression> operands, String label)
    implements Serializable {
  enum Kind {
    NAME,
    /** TRUE, pi and the like. */
    CONSTANT,
    NUMBER,
    STRING,
    OPERATOR,
    BRACKETS,
    CALL,
    /** lme4's (effects | groups) among the terms. Its text is | or ||. */
    GROUP
  }

  static final Pattern PLAIN_NAME = Pattern.compile("(?!\\.\\d)[\\p{L}.][\\p{L}\\p{M}\\p{Nd}._]*");

  /** The operators that R spells without spaces. */
  private static final Set<String> TIGHT = Set.of("^", "/", ":", "%%", "%/%");

  static Expression of(Kind kind, String text, Expression... operands) {
    return new Expression(kind, text, List.of(operands), "");
  }

  Expression labelled(String name) {
    return new Expression(kind, text, operands, name);
  }

  Expression withFirstOperand(Expression first) {
    List<Expression> changed = new ArrayList<>(operands);
    changed.set(0, first);
    return new Expression(kind, text, List.copyOf(changed), label);
  }

  Expression operand(int index) {
    return operands.get(index);
  }

  boolean is(Kind expected, String expectedText) {
    return kind == expected && text.equals(expectedText);
  }

  /** Visits this node and all below it. */
  void forEach(Consumer<Expression> visitor) {
    visitor.accept(this);
    for (Expression operand : operands) {
      operand.forEach(visitor);
    }
  }

  /** Spells the expression as R does in the name of a term. */
  String spelling() {
    return switch (kind) {
      case NAME -> spellName(text);
      case NUMBER, CONSTANT -> text;
      case STRING -> '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
      case BRACKETS -> "(" + operand(0).spelling() + ")";
      case GROUP -> "(" + operand(0).spelling() + " " + text + " " + operand(1).spelling() + ")";
      case CALL ->
          operands.stream()
              .map(a -> (a.label.isEmpty() ? "" : a.label + " = ") + a.spelling())
              .collect(Collectors.joining(", ", text + "(", ")"));
      case OPERATOR -> {
        String gap = TIGHT.contains(text) ? "" : " ";
        yield operands.size() == 1
            ? text + operand(0).spelling()
            : operand(0).spelling() + gap + text + gap + operand(1).spelling();
      }
    };
  }

  static String spellName(String name) {
    return PLAIN_NAME.matcher(name).matches()
        ? name
        : '`' + name.replace("\\", "\\\\").replace("`", "\\`") + '`';
  }
}
