"""ISBDM's titles, statements and captioned notes, as BIBFRAME title nodes."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from crosswalk.mapping.outcome import Source
from crosswalk.mapping.title_nodes import has_text, plain_variant_class
from crosswalk.mapping.to_bibframe.export import Export
from crosswalk.model import elements
from crosswalk.model.elements import TITLE_OF_MANIFESTATION, TITLE_PROPER, TITLES, VARIANT_TITLE
from crosswalk.model.terms import Term, Text, literal, text_of
from crosswalk.model.vocabulary import LABEL, NOTE_CLASS, TITLE, TITLE_CLASS, TYPE, shown
from crosswalk.tables.model import UNKNOWN_CLASS, TitleClass, TitleKind
from crosswalk.text.clean import clean, split_mark
from crosswalk.text.style import Role
from crosswalk.text.titles.compose import Piece, compose, join_statement
from crosswalk.text.titles.forms import pair
from crosswalk.text.titles.parse import Parsed, parse_captions, parse_statement, split_designations

_STATEMENTS_TRIED = 50


class _Refinement(NamedTuple):
    """What a captioned note says of a title: a class, a kind, or the cataloguer's own caption."""

    row: TitleClass | TitleKind | str
    date: str
    source: Source


class TitleExporter:
    def __init__(self, export: Export, values: Mapping[str, Sequence[Term]]) -> None:
        self._export = export
        self._tables = tables = export.tables
        self._style = tables.style
        self._values = values
        self._titles = {element: self._texts(element) for element in TITLES}
        self._variants = {text.value: text.language for text in self._titles[VARIANT_TITLE]}
        self._broad_titles = {text.value for text in self._titles[TITLE_OF_MANIFESTATION]}
        self._statements = sorted(self._texts(self._element("statement")))
        self._refinements = self._read_captions()

    def run(self) -> None:
        element = TITLE_PROPER if self._titles[TITLE_PROPER] else TITLE_OF_MANIFESTATION
        written = {text.value for text in self._titles[element]}
        for text in self._titles[element]:
            written |= self._main_title(element, text)
        languages = {text.value: (name, text) for name in TITLES for text in self._titles[name]}
        for value, refinements in self._refinements.items():
            name, text = languages[value]
            for refinement in refinements:
                self._variant(name, text, refinement)
                written.add(value)
        for name in (VARIANT_TITLE, TITLE_OF_MANIFESTATION):
            for text in self._titles[name]:
                if text.value not in written:
                    self._variant(name, text, None)
            written.update(self._variants)
        if not any(self._titles.values()):
            self._access_points()

    def _element(self, string: str) -> str:
        return row.element if (row := self._tables.strings.get(string)) else ""

    def _texts(self, element: str) -> list[Text]:
        return [text_of(term) for term in self._values.get(element, ()) if has_text(term, self._tables)]

    def _read_captions(self) -> dict[str, list[_Refinement]]:
        titles = {text.value for texts in self._titles.values() for text in texts}
        found: dict[str, list[_Refinement]] = {}
        element, known = self._element("caption-note"), self._tables.captions
        for note in self._texts(element):
            readings = list(parse_captions(note.value, titles, self._style))
            # A caption of the cataloguer's own is kept whole, with any date in it.
            reading = next((r for r in readings if r.caption in known), None) or next(
                (r for r in readings if not r.date and not split_mark(r.caption, self._style)[1]), None
            )
            if reading and (reading.caption in known or "note" in self._tables.role_properties):
                refinement = _Refinement(
                    known.get(reading.caption, reading.caption), reading.date, (element, literal(*note))
                )
                found.setdefault(reading.title, []).append(refinement)
        return found

    def _main_title(self, element: str, title: Text) -> set[str]:
        """Write one main title. Returns the variants that became its subtitles."""
        sources: list[Source] = [(element, literal(*title))]
        parsed, statement = self._parse(title)
        if statement:
            sources.append((self._element("statement"), literal(*statement)))
        refinement = self._own_class(title)
        row = next((row for row in self._tables.title_classes.values() if row.on_instance == TITLE_PROPER), None)
        if refinement and isinstance(refinement.row, TitleClass):
            row = refinement.row
            sources.append(refinement.source)
        node = self._node(row, self._export.root, parsed.pieces, title.language, sources)
        self._put(node, "date", refinement.date if refinement else "", "", sources)
        if statement:
            self._put(self._export.root, "responsibility", parsed.responsibility, statement.language, sources[1:2])
        subtitles = (piece.text for piece in parsed.pieces if piece.role == "subtitle")
        return {text for subtitle in subtitles for text in subtitle.split(self._style.parallel)}

    def _own_class(self, title: Text) -> _Refinement | None:
        """Take the note that makes a title proper a collective title. LC's converter needs it plain."""
        refinements = self._refinements.get(title.value, [])
        stands_twice = self._titles[TITLE_PROPER] and title.value in self._broad_titles
        for refinement in refinements:
            if isinstance(refinement.row, TitleClass) and refinement.row.if_no_other and not stands_twice:
                refinements.remove(refinement)
                return None if self._export.is_lc else refinement
        return None

    def _parse(self, title: Text) -> tuple[Parsed, Text | None]:
        opening, _, closing = self._style.qualifier.partition("{}")
        bare, found, qualifier = title.value.removesuffix(closing).rpartition(opening)
        readings: list[tuple[str, list[Piece]]] = [(title.value, [])]
        if found and bare:
            readings.append((bare, [Piece("qualifier", qualifier)]))
        first = bisect_left(self._statements, Text(readings[-1][0].partition(self._style.title_part)[0]))
        exact = bisect_left(self._statements, Text(join_statement(self._designated(title).pieces, self._style)))
        candidates = []
        for statement in dict.fromkeys(
            self._statements[first : first + _STATEMENTS_TRIED] + self._statements[exact : exact + 1]
        ):
            for text, qualifiers in readings:
                if parsed := parse_statement(statement.value, text, self._variants, self._style):
                    parsed = Parsed(parsed.pieces + qualifiers, parsed.responsibility)
                    if self._gives(parsed, title, variant=False):
                        candidates.append((parsed, statement))
        fullest = max(candidates, key=lambda c: (len(c[0].pieces), len(c[0].responsibility)), default=None)
        return fullest or (self._designated(title), None)

    def _designated(self, title: Text, *, variant: bool = False) -> Parsed:
        parsed = split_designations(title.value, self._style)
        if len(parsed.pieces) == 1 or self._gives(parsed, title, variant=variant):
            return parsed
        return Parsed([Piece("main", title.value)])

    def _gives(self, parsed: Parsed, title: Text, *, variant: bool) -> bool:
        """Whether the tables can write a split, and converting it forward gives the title again."""
        if len(parsed.pieces) == 1:
            return True
        components: dict[Role, list[Text]] = {}
        for piece in [*parsed.pieces, Piece("label", self._label(parsed.pieces))]:
            if piece.text:
                components.setdefault(piece.role, []).append(Text(piece.text, self._language(piece, title.language)))
        titles = [compose(form, self._style, variant=variant).title for form in pair(components)]
        return titles == [title.value] and components.keys() <= self._tables.role_properties.keys()

    def _language(self, piece: Piece, of_title: str) -> str:
        return self._variants.get(piece.text, of_title) if piece.role == "subtitle" else of_title

    def _label(self, pieces: Sequence[Piece]) -> str:
        """A label, where RDF would otherwise lose the order of the pieces."""
        pieces = [piece for piece in pieces if piece.role != "qualifier"]
        roles = [piece.role for piece in pieces]
        usual = [role for role in ("main", "number", "name", "subtitle") if role in roles]
        return "" if roles == usual else join_statement(pieces, self._style)

    def _variant(self, element: str, title: Text, refinement: _Refinement | None) -> None:
        export = self._export
        detail = refinement.row if refinement else None
        row = detail if isinstance(detail, TitleClass) else plain_variant_class(self._tables)
        sources = [(element, literal(*title)), *([refinement.source] if refinement else [])]
        owner = (
            export.work() if row and ((export.is_lc and row.lc_place == "work") or not row.on_instance) else export.root
        )
        node = self._node(row, owner, self._designated(title, variant=True).pieces, title.language, sources)
        self._put(node, "date", refinement.date if refinement else "", "", sources[1:])
        if isinstance(detail, TitleKind) and detail.term and (export.is_lc or not detail.names):
            export.add(node, TYPE, detail.term)
            export.explain(shown(TYPE), detail.term, f"title-kinds.csv {detail.id}", sources[1:])
        elif isinstance(detail, TitleKind):
            self._put(node, "kind", (*detail.names, detail.caption)[0], "", sources[1:])
        elif isinstance(detail, str):
            link = self._tables.role_properties["note"][0]
            export.add(export.child(node, link, [NOTE_CLASS]), LABEL, literal(detail))
            export.explain(shown(link), literal(detail), self._component_row(link), sources[1:])

    def _access_points(self) -> None:
        """With no title, an access point names the Work. Of bare appellations, the shortest with a word does."""
        candidates = (elements.AUTHORIZED_ACCESS_POINT, elements.ACCESS_POINT, "P1258", elements.APPELLATION)
        element = next((element for element in candidates if self._texts(element)), "")
        texts = self._texts(element)
        if element == elements.APPELLATION:
            texts = [min(texts, key=lambda text: (not any(map(str.isalpha, text.value)), len(text.value), text))]
        row = next((row for row in self._tables.title_classes.values() if row.lc_place == "work" and row.warn), None)
        for text in texts:
            pieces = [Piece("main", clean(text.value, self._style) or text.value)]
            self._node(row, self._export.work(), pieces, text.language, [(element, literal(*text))])

    def _node(
        self, row: TitleClass | None, owner: Term, pieces: Sequence[Piece], language: str, sources: Sequence[Source]
    ) -> Term:
        export = self._export
        types = [TITLE_CLASS]
        if row and row.term != UNKNOWN_CLASS:
            types = (
                [row.lc_class or row.term] if export.is_lc else [t for t in (TITLE_CLASS, row.parent, row.term) if t]
            )
        node = export.child(owner, TITLE, types)
        export.outcome.titles.append(shown(types[-1]))
        export.explain(shown(TITLE), types[-1], f"title-classes.csv {row.id}" if row else "", sources)
        for piece in pieces:
            self._put(node, piece.role, piece.text, self._language(piece, language), sources)
        self._put(node, "label", self._label(pieces), language, sources)
        return node

    def _put(self, node: Term, role: str, text: str, language: str, sources: Sequence[Source]) -> None:
        if text and (links := self._tables.role_properties.get(role)):
            self._export.add(node, links[0], literal(text, language))
            self._export.explain(shown(links[0]), literal(text, language), self._component_row(links[0]), sources)

    def _component_row(self, link: Term) -> str:
        return f"title-components.csv {self._tables.components[link].id}"
