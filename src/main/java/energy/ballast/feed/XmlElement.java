package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An XML element by its local name, because a publisher's namespace changes with its version. */
record XmlElement(String source, String name, int line, String text, List<XmlElement> children) {
    private static final int MAX_DEPTH = 32;
    private static final int MAX_ELEMENTS = 500_000;
    private static final Pattern WEB_PAGE = Pattern.compile("(?i)<(!doctype\\s+)?html");

    static XmlElement parse(String source, String text) {
        if (WEB_PAGE.matcher(text).find()) {
            throw new BadInputException(source + ": this is a web page, not a price document");
        }
        if (text.contains("<!DOCTYPE")) {
            throw new BadInputException(source + ": XML with a document type declaration is not read");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            return new Builder(source, factory.createXMLStreamReader(new StringReader(text))).document();
        } catch (XMLStreamException malformed) {
            // The parser's own message is in the JVM's language.
            Location place = malformed.getLocation();
            throw BadInputException.at(
                    source,
                    place == null ? 1 : Math.max(1, place.getLineNumber()),
                    "not well-formed XML; it may have been cut short");
        }
    }

    List<XmlElement> all(String child) {
        return children.stream().filter(element -> element.name.equals(child)).toList();
    }

    Optional<String> textOf(String child) {
        return all(child).stream().findFirst().map(XmlElement::text);
    }

    XmlElement get(String child) {
        return all(child).stream().findFirst().orElseThrow(() -> fault("has no " + child));
    }

    BadInputException fault(String cause) {
        return BadInputException.at(source, line, name + " " + cause);
    }

    private static final class Builder {
        private final String source;
        private final XMLStreamReader reader;
        private int elements;

        Builder(String source, XMLStreamReader reader) {
            this.source = source;
            this.reader = reader;
        }

        XmlElement document() throws XMLStreamException {
            reader.nextTag();
            XmlElement root = element(1);
            while (reader.hasNext()) {
                reader.next();
            }
            return root;
        }

        private XmlElement element(int depth) throws XMLStreamException {
            String name = reader.getLocalName();
            int line = reader.getLocation().getLineNumber();
            elements++;
            if (depth > MAX_DEPTH || elements > MAX_ELEMENTS) {
                throw BadInputException.at(
                        source, line, "past the limit of " + MAX_DEPTH + " levels and " + MAX_ELEMENTS + " elements");
            }
            StringBuilder text = new StringBuilder();
            List<XmlElement> children = new ArrayList<>();
            while (reader.next() != XMLStreamConstants.END_ELEMENT) {
                if (reader.isStartElement()) {
                    children.add(element(depth + 1));
                } else if (reader.isCharacters()) {
                    text.append(reader.getText());
                }
            }
            return new XmlElement(source, name, line, text.toString().strip(), List.copyOf(children));
        }
    }
}
