package dev.covlda.io.internal.input.sheet;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.source.Zip;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** A cursor over one XML part of a workbook. It goes by local names, and expands no entities. */
final class Xml {
  private final Source source;
  private final InputStream bytes;
  private final XMLStreamReader reader;
  private int depth;

  /** Opens a part, at its root element. */
  Xml(Source source, Zip zip, String part) {
    this.source = source;
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      bytes = zip.open(part);
      reader = factory.createXMLStreamReader(bytes);
    } catch (IOException | XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    next(0);
  }

  /** Returns the depth of the present element, which is 1 for the root. */
  int depth() {
    return depth;
  }

  /** Moves to the next element anywhere inside the open one at a depth, or to that one's end. */
  boolean next(int within) {
    return next(within, null);
  }

  /** Moves as {@link #next(int)} does, and appends the text on the way. */
  boolean next(int within, @Nullable StringBuilder text) {
    try {
      while (depth >= within) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          Limits.require(++depth, Limits.XML_DEPTH, source.toString(), "levels of XML");
          return true;
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          depth--;
        } else if (event == XMLStreamConstants.ENTITY_REFERENCE
            || event == XMLStreamConstants.END_DOCUMENT) {
          throw new XMLStreamException("an entity, or an early end");
        } else if (text != null && (reader.isCharacters() || event == XMLStreamConstants.CDATA)) {
          requireRoom(text, reader.getTextLength());
          text.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
        }
      }
      return false;
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  void requireRoom(StringBuilder cell, long more) {
    if (cell.length() + more > Limits.FIELD_LENGTH) {
      throw Limits.exceeded(Limits.FIELD_LENGTH, source.toString(), "characters in one cell");
    }
  }

  /** Moves to the next element of a name inside the open one at a depth. */
  boolean find(String name, int within) {
    while (next(within)) {
      if (name().equals(name)) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the end of the present element. */
  void skip() {
    find("", depth);
  }

  /** Appends the present element's text, and moves to its end. */
  StringBuilder appendText(StringBuilder text) {
    int element = depth;
    while (next(element, text)) {
      skip();
    }
    return text;
  }

  String name() {
    return reader.getLocalName();
  }

  /** Returns an attribute of the present element. LibreOffice's own repeat the standard names. */
  String attribute(String name, String otherwise) {
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      if (reader.getAttributeLocalName(i).equals(name)
          && !"calcext".equals(reader.getAttributePrefix(i))) {
        return reader.getAttributeValue(i);
      }
    }
    return otherwise;
  }

  /** Reads the part to its end, where the zip's checksum is tested. */
  void finish() {
    try (bytes) {
      bytes.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
