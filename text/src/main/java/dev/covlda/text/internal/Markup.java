package dev.covlda.text.internal;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.charfilter.HTMLStripCharFilter;

/**
 * Removes HTML, XML and addresses. Prose has angle brackets too, as in "a&lt;b and c&gt;d", so only
 * what can hardly be anything else is taken for a tag.
 */
final class Markup {
  private static final String NAME = "[A-Za-z][\\w:.-]{0,100}+";
  private static final String ATTRIBUTES =
      "(?:\\s*+[\\w:@.-]{1,100}+(?:\\s*+=\\s*+(?:\"[^\"]*+\"|'[^']*+'|[^\\s<>]++))?){0,100}+";

  /** Real pages have stray quotes. One attribute that starts well shows a tag all the same. */
  private static final String BROKEN_ATTRIBUTES = "\\s++" + NAME + "=[\"'][^<>]*+";

  private static final Pattern TAG =
      Pattern.compile(
          "<(/?)(" + NAME + ")(" + ATTRIBUTES + "|" + BROKEN_ATTRIBUTES + ")\\s*+(/?)>");
  private static final Pattern CLOSING = Pattern.compile("</(" + NAME + ")\\s*+>");
  private static final Pattern DECLARATION = Pattern.compile("(?i)<(?:!doctype|\\?xml)[^<>]*+>");
  private static final Pattern ENTITY = Pattern.compile("&#?\\w{1,32}+;");

  /** The elements that often stand without an end tag. */
  private static final Set<String> UNCLOSED =
      Set.of("br", "hr", "wbr", "p", "li", "dd", "dt", "tr", "td", "th", "html", "head", "body");

  /** Everything from such a tag to its end is dropped. */
  private static final Set<String> HIDING = Set.of("script", "style");

  /** Chinese and Japanese follow an address without a space. */
  private static final String REST =
      "[[\\p{Graph}\\p{IsLatin}\\p{IsCyrillic}\\p{IsGreek}]&&[^<>\"]]++";

  private static final Pattern ADDRESS =
      Pattern.compile(
          ("(?i:https?://|ftps?://|mailto:)" + REST)
              + ("|(?<![\\w.+-])(?:(?i:www\\.)" + REST)
              + ("|(?i:doi:\\s?)?10\\.\\d{4,9}/" + REST)
              + ("|(?:[\\w-]{1,63}+\\.){1,5}(?:com|org|net|edu|gov|io|ly|co)/" + REST)
              + "|[\\w.+-]{1,64}+@(?:[\\w-]{1,63}+\\.){1,8}[A-Za-z]{2,}+)");

  private Markup() {}

  /**
   * Returns the text of HTML. A second pass is for feeds and exports, which escape theirs again.
   */
  static String withoutTags(String text) {
    String once = strip(text);
    return once.equals(text) ? text : strip(once);
  }

  /** Leaves a full stop for each address, so that no phrase spans it. */
  static String withoutAddresses(String text) {
    boolean possible =
        text.contains("/") || text.contains("@") || text.contains("ww.") || text.contains("WW.");
    return possible ? ADDRESS.matcher(text).replaceAll(" . ") : text;
  }

  private static String strip(String text) {
    if (text.indexOf('<') < 0 && !ENTITY.matcher(text).find()) {
      return text;
    }
    StringWriter plain = new StringWriter(text.length());
    try (Reader stripped = new HTMLStripCharFilter(new StringReader(withBareTags(text)))) {
      stripped.transferTo(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return plain.toString();
  }

  /**
   * Leaves each tag without its attributes, drops comments and scripts, and escapes every other
   * bracket.
   */
  private static String withBareTags(String text) {
    Map<String, Integer> lastEnds = new HashMap<>();
    CLOSING.matcher(text).results().forEach(end -> lastEnds.put(lower(end.group(1)), end.start()));
    int lastComment = text.lastIndexOf("-->");
    Matcher tag = TAG.matcher(text);
    Matcher declaration = DECLARATION.matcher(text);
    StringBuilder bare = new StringBuilder(text.length());
    int done = 0;
    for (int at = text.indexOf('<'); at >= 0; at = text.indexOf('<', done)) {
      bare.append(text, done, at);
      if (text.startsWith("<!--", at) && at + 2 <= lastComment) {
        done = text.indexOf("-->", at + 2) + "-->".length();
      } else if (text.startsWith("<![CDATA[", at)) {
        done = at + "<![CDATA[".length();
      } else if (declaration.region(at, text.length()).lookingAt()) {
        done = declaration.end();
      } else if (tag.region(at, text.length()).lookingAt()) {
        done = addTag(text, tag, lastEnds.getOrDefault(lower(tag.group(2)), -1) >= tag.end(), bare);
      } else {
        bare.append("&lt;");
        done = at + 1;
      }
    }
    return bare.append(text, done, text.length()).toString();
  }

  /** Adds what is left of a possible tag, and returns the place to go on from. */
  private static int addTag(String text, Matcher tag, boolean closedLater, StringBuilder bare) {
    String name = lower(tag.group(2));
    boolean empty = !tag.group(4).isEmpty();
    if (!closedLater
        && !empty
        && tag.group(1).isEmpty()
        && !tag.group(3).contains("=")
        && !(tag.group(3).isEmpty() && UNCLOSED.contains(name))) {
      bare.append("&lt;");
      return tag.start() + 1;
    }
    boolean hiding = HIDING.contains(name);
    bare.append(hiding ? " " : "<" + tag.group(1) + name + ">");
    if (hiding && closedLater && !empty && tag.group(1).isEmpty()) {
      // A script is not markup: only its own end tag ends it, whatever comments or tags it spells.
      Matcher end = CLOSING.matcher(text).region(tag.end(), text.length());
      while (end.find()) {
        if (lower(end.group(1)).equals(name)) {
          return end.end();
        }
      }
    }
    return tag.end();
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
