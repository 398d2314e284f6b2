package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the right side of a formula by precedence climbing, with R's precedences. */
final class FormulaParser {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern OPERATOR = Pattern.compile("%in%|[<>=!]=|[-+*/^:<>&|]");
  private static final Pattern LABEL = Pattern.compile("([A-Za-z.]+)\\s*=(?!=)");
  private static final int NOT = 3;
  private static final int SIGN = 9;

  private final String text;
  private int position;
  private int depth;
  private int symbols;

  private FormulaParser(String text) {
    this.text = text;
  }

  static Expression parse(String formula) {
    FormulaParser parser = new FormulaParser(Normalizer.normalize(formula, Normalizer.Form.NFC));
    parser.accept('~');
    Expression whole = parser.expression(0);
    if (parser.accept('~')) {
      throw parser.error("the counts are the response, so put nothing before the ~");
    }
    if (parser.position < parser.text.length()) {
      throw parser.error(
          "expected an operator such as +. Put a name with spaces or symbols in `back quotes`");
    }
    return whole;
  }

  private static int precedence(String operator) {
    return switch (operator) {
      case "|" -> 1;
      case "&" -> 2;
      case "+", "-" -> 5;
      case "*", "/" -> 6;
      case "%in%" -> 7;
      case ":" -> 8;
      case "^" -> 10;
      default -> 4;
    };
  }

  private Expression expression(int weakest) {
    Limits.require(++depth, Limits.FORMULA_DEPTH, "The formula", "levels of nesting");
    Expression left = operand();
    for (Matcher next = peek(OPERATOR); next != null; next = peek(OPERATOR)) {
      String operator = next.group();
      int precedence = precedence(operator);
      if (precedence < weakest) {
        break;
      }
      position = next.end();
      symbols++;
      Expression right = expression(operator.equals("^") ? precedence : precedence + 1);
      left = Expression.of(Kind.OPERATOR, operator, left, right);
    }
    depth--;
    return left;
  }

  private Expression operand() {
    Limits.require(++symbols, Limits.FORMULA_SYMBOLS, "The formula", "names and operators");
    for (char sign : new char[] {'-', '+', '!'}) {
      if (accept(sign)) {
        return Expression.of(
            Kind.OPERATOR, String.valueOf(sign), expression(sign == '!' ? NOT : SIGN));
      }
    }
    if (accept('(')) {
      Expression inner = expression(0);
      close();
      return Expression.of(Kind.BRACKETS, "(", inner);
    }
    for (char quote : new char[] {'`', '"', '\''}) {
      if (accept(quote)) {
        return Expression.of(quote == '`' ? Kind.NAME : Kind.STRING, quoted(quote));
      }
    }
    Matcher number = peek(NUMBER);
    if (number != null) {
      position = number.end();
      double value = Double.parseDouble(number.group());
      if (!Double.isFinite(value)) {
        throw error("the number is too large");
      }
      return Expression.of(Kind.NUMBER, Names.number(value));
    }
    Matcher name = peek(Expression.PLAIN_NAME);
    if (name == null) {
      throw error("expected a column's name");
    }
    position = name.end();
    return accept('(') ? call(name.group()) : Expression.of(Kind.NAME, name.group());
  }

  private Expression call(String function) {
    List<Expression> arguments = new ArrayList<>();
    int symbolsBefore = symbols;
    do {
      Matcher label = peek(LABEL);
      if (label != null) {
        position = label.end();
      }
      arguments.add(expression(0).labelled(label == null ? "" : label.group(1)));
    } while (accept(','));
    close();
    Limits.require(
        symbols - symbolsBefore,
        Limits.CALL_SYMBOLS,
        "The formula",
        "names and operators in one call");
    return new Expression(Kind.CALL, function, arguments, "");
  }

  private String quoted(char quote) {
    StringBuilder content = new StringBuilder();
    while (position < text.length()) {
      char next = text.charAt(position++);
      if (next == quote) {
        return content.toString();
      }
      content.append(next == '\\' && position < text.length() ? text.charAt(position++) : next);
    }
    throw error("a closing " + quote + " is missing");
  }

  private void close() {
    if (!accept(')')) {
      throw error("expected )");
    }
  }

  private boolean accept(char expected) {
    skipSpaces();
    boolean found = position < text.length() && text.charAt(position) == expected;
    position += found ? 1 : 0;
    return found;
  }

  private @Nullable Matcher peek(Pattern pattern) {
    skipSpaces();
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    return matcher.lookingAt() ? matcher : null;
  }

  private void skipSpaces() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
  }

  private InputException error(String problem) {
    String place =
        position < text.length() ? "at " + Names.quote(text.substring(position)) : "at its end";
    return new InputException(
        "The formula " + Names.quote(text) + ", " + place + ": " + problem + ".");
  }
}
