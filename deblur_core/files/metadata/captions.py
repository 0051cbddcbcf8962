"""What a person has written about a photo: its title, caption, keywords and rating."""

import re
from dataclasses import dataclass, replace
from xml.sax.saxutils import escape

from . import xmp

TITLE, CAPTION, KEYWORDS = (xmp.DUBLIN_CORE + name for name in ("title", "description", "subject"))
RATING = xmp.BASIC + "Rating"
# PNG's keywords for the first three. The JPEG decoder hands on IPTC's under these names too.
TEXT_KEYS = "Title", "Description", "Keywords"
# A packet must fit one JPEG segment of 64 KB.
MOST_BYTES = 65_000
NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
PACKET = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{rdf}">
<rdf:Description rdf:about="" xmlns:dc="{dc}" xmlns:xmp="{xmp}"{rating}>{content}</rdf:Description>
</rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>"""


@dataclass(frozen=True)
class Captions:
    """Each is empty if the file has none. A rating runs from -1, for rejected, to 5 stars."""

    title: str = ""
    caption: str = ""
    keywords: tuple[str, ...] = ()
    rating: str = ""

    @classmethod
    def of(cls, found: dict[str, str], text: dict[str, str]) -> "Captions":
        """Return what XMP's properties say or, failing that, a file's text fields."""
        title, caption, keywords = (
            found.get(name) or text.get(key, "").strip()
            for name, key in zip((TITLE, CAPTION, KEYWORDS), TEXT_KEYS, strict=True)
        )
        rating = re.fullmatch(r"-1|[0-5](\.\d{1,3})?", found.get(RATING, ""))
        words = tuple(filter(None, keywords.split(xmp.BETWEEN_ITEMS)))
        return cls(title, caption, words, rating[0] if rating else "")

    def fitted(self) -> "Captions":
        """Return these less the longest, if they would not fit into every format."""
        if len(self.packet()) <= MOST_BYTES:
            return self
        fewer = replace(self, title=""), replace(self, caption=""), replace(self, keywords=())
        return min(fewer, key=lambda one: len(one.packet())).fitted()

    def texts(self) -> dict[str, str]:
        """Return the title and caption as PNG's text fields."""
        pairs = zip(TEXT_KEYS, (self.title, self.caption), strict=False)
        return {key: NOT_XML.sub("", text) for key, text in pairs if text}

    def packet(self) -> bytes:
        """Return an XMP packet of these and nothing else, which is empty if there are none."""
        if self == Captions():
            return b""
        content = "".join(
            f'<dc:{name}><rdf:Alt><rdf:li xml:lang="x-default">{_escaped(text)}</rdf:li></rdf:Alt>'
            f"</dc:{name}>"
            for name, text in (("title", self.title), ("description", self.caption))
            if text
        )
        if items := "".join(f"<rdf:li>{_escaped(word)}</rdf:li>" for word in self.keywords):
            content += f"<dc:subject><rdf:Bag>{items}</rdf:Bag></dc:subject>"
        rdf, dc, basic = (name.strip("{}") for name in (xmp.RDF, xmp.DUBLIN_CORE, xmp.BASIC))
        rating = f' xmp:Rating="{self.rating}"' * bool(self.rating)
        return PACKET.format(rdf=rdf, dc=dc, xmp=basic, rating=rating, content=content).encode()


def _escaped(text: str) -> str:
    return escape(NOT_XML.sub("", text))
