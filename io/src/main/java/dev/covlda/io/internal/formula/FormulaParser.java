package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the right side of a formula by precedence climbing, with R's precedences. */
final class FormulaParser {
  static final String DIGITS = "(?:\\d++(?:\\.\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?";

  /** R's names that a column of exactly the same name hides. */
  private static final Set<String> HIDEABLE = Set.of("T", "F", "pi", "Inf", "NA", "NULL");

  private static final Pattern NUMBER = Pattern.compile("(" + DIGITS + ")L?");
  private static final Pattern NAME =
      Pattern.compile("(?:splines::(?=[bn]s\\s*\\())?" + Expression.PLAIN_NAME);
  private static final Pattern CODE_POINT = Pattern.compile("u(\\p{XDigit}{4})");
  private static final Pattern OPERATOR =
      Pattern.compile("%(?:in|/)?%|[<>=!]=|&&|\\|\\||[-+*/^:<>&|]");
  private static final Pattern LABEL = Pattern.compile("([A-Za-z._]+)\\s*=(?!=)");
  private static final int NOT = 3;
  private static final int SIGN = 9;

  private final String text;
  private final Collection<String> columns;
  private final boolean escapes;
  private int position;
  private int openCalls;
  private int depth;
  private int symbols;

  private FormulaParser(String text, Collection<String> columns, boolean escapes) {
    this.text = text;
    this.columns = columns;
    this.escapes = escapes;
  }

  /**
   * Parses a formula.
   *
   * @param columns the names that are columns even if R has a constant of that name
   * @param escapes whether a backslash before a letter means what it does in R, or nothing
   */
  static Expression parse(String formula, Collection<String> columns, boolean escapes) {
    FormulaParser parser =
        new FormulaParser(Normalizer.normalize(formula, Normalizer.Form.NFC), columns, escapes);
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
      case "|", "||" -> 1;
      case "&", "&&" -> 2;
      case "+", "-" -> 5;
      case "*", "/" -> 6;
      case "%in%", "%%", "%/%" -> 7;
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
      return openCalls == 0 && inner.kind() == Kind.OPERATOR && inner.text().startsWith("|")
          ? new Expression(Kind.GROUP, inner.text(), inner.operands(), "")
          : Expression.of(Kind.BRACKETS, "(", inner);
    }
    for (char quote : new char[] {'`', '"', '\''}) {
      if (accept(quote)) {
        return Expression.of(quote == '`' ? Kind.NAME : Kind.STRING, quoted(quote));
      }
    }
    Matcher number = peek(NUMBER);
    if (number != null) {
      position = number.end();
      double value = Double.parseDouble(number.group(1));
      if (!Double.isFinite(value)) {
        throw error("the number is too large");
      }
      return Expression.of(Kind.NUMBER, Names.number(value));
    }
    Matcher name = peek(NAME);
    if (name == null) {
      throw error("expected a column's name");
    }
    position = name.end();
    return accept('(') ? call(name.group()) : Expression.of(kindOf(name.group()), name.group());
  }

  /** Outside a call T can only be a column, since a constant is no term. */
  private Kind kindOf(String name) {
    boolean constant =
        name.equals("TRUE")
            || name.equals("FALSE")
            || (openCalls > 0 && HIDEABLE.contains(name) && !columns.contains(name));
    return constant ? Kind.CONSTANT : Kind.NAME;
  }

  private Expression call(String function) {
    List<Expression> arguments = new ArrayList<>();
    int symbolsBefore = symbols;
    openCalls++;
    do {
      Matcher label = peek(LABEL);
      if (label != null) {
        position = label.end();
      }
      arguments.add(expression(0).labelled(label == null ? "" : label.group(1)));
    } while (accept(','));
    openCalls--;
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
      content.append(next == '\\' && position < text.length() ? escaped() : next);
    }
    throw error("a closing " + quote + " is missing");
  }

  private char escaped() {
    Matcher code = CODE_POINT.matcher(text).region(position, text.length());
    if (escapes && code.lookingAt()) {
      position = code.end();
      return (char) Integer.parseInt(code.group(1), 16);
    } else if (escapes && Character.isLetterOrDigit(text.charAt(position))) {
      throw error("a backslash itself is written \\\\");
    }
    return text.charAt(position++);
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
