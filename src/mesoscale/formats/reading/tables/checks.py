"""Signs that an edge list was misread. What is certain is corrected, and the rest is refused."""

import re
from collections import defaultdict

import numpy as np

from mesoscale.formats.phrases import counted, listed, quoted
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.profiles import ENOUGH, Kind, Profile, sampled, whole_form
from mesoscale.formats.reading.tables.headers import header_or_edge
from mesoscale.formats.reading.tables.table import Row
from mesoscale.formats.reading.vocabulary import appearance, shape

_NO_NAME = ("NA", "NaN", "nan", "NULL", "null", "None", "N/A", "#N/A", "<NA>", "\\N", "-", "?")
_DATE_NAME = re.compile(r"\n(\d\d?-(?:Mar|Sep|Oct|Dec)|\d{4}-\d\d-\d\d)(?=\n)")
_AS_THEY_ARE = "To keep the names as they are, set `format` to edgelist."


def split_list(cell: str, spaces: bool = False) -> list[str]:
    """The names in `a, b`, `a|b` or `['a', 'b']`."""
    inside = re.sub(r"^c?[\[({](.*)[\])}]$", r"\1", cell)
    parts = re.split(r"[,;|]", inside)
    if spaces and len(parts) == 1:
        parts = inside.split()
    return [name for part in parts if (name := part.strip().strip("'\""))]


def check_first_row(document: Document, listing: Listing, first: Row) -> None:
    """A header that was taken for an edge joins two nodes that have no other edge."""
    ends, names = listing.ends, listing.nodes
    if len(ends) < 2:
        return
    pair = [names[end] for end in ends[0]]
    # Nodes are numbered as they appear, so the first row has the lowest numbers.
    recurs = [bool((ends[1:] == end).any()) for end in ends[0]]
    many = len(ends) > ENOUGH
    if all(map(is_number, pair)):
        suspect = many and first.cells[0] == "0" and vocabulary.is_numbering(first.cells)
        certain = suspect and not any(recurs)
        suspect = suspect and not (recurs[0] and (len(first.cells) == 2 or ends[1].min() < 2))
    elif any(map(is_number, first.cells)):
        return
    else:
        shapes = {shape(name) for name in sampled(names[2:])}
        alike = all(shape(name) in shapes for name in pair)
        paired = max(
            vocabulary.pairing(*pair), vocabulary.pairing(*pair[::-1])
        ) > 0 or vocabulary.are_two_kinds(*pair)
        letters = all(shape(name) == "letter" for name in pair)
        if paired and not any(recurs) and (not alike or (many and letters)):
            _drop_first_row(document, listing, first)
            return
        certain = not any(recurs) and not alike
        suspect = many and (letters and paired if any(recurs) else letters or paired)
    if certain:
        raise header_or_edge(document, first, "a header")
    if suspect:
        document.warnings.append(
            f"{document.unit.title()} {first.line} ({listed(first.cells)}) was taken for an edge. "
            "If it is a header, set `header` to true."
        )


def _drop_first_row(document: Document, listing: Listing, first: Row) -> None:
    unused = np.zeros(len(listing.nodes), bool)
    unused[listing.ends[0]] = True
    listing.remove_nodes(unused)
    document.notes.append(f"{document.unit.title()} {first.line} was skipped as a header.")


def check_names(document: Document, listing: Listing) -> None:
    """Works on the different names, and first on all of them joined, so as to scale."""
    try:
        joined = "\n".join(listing.nodes)
    except TypeError:
        return  # Python's own objects are not spelt.
    if joined.isascii() and joined.encode().replace(b"\n", b"").isdigit():
        return
    if not document.in_memory:
        _leave_out_missing(document, listing)
        _unify_spellings(document, listing, joined)
        _warn_of_dates(document, listing, joined)
    _unify_numbers(document, listing)
    if document.options.format not in ("edgelist", "bipartite"):
        _refuse_pieces(document, listing)
        _refuse_lists(document, listing)


def _leave_out_missing(document: Document, listing: Listing) -> None:
    """`NA` is a name, unless it stands bare among quoted names or alone among numbers."""
    shortest = min(map(len, listing.nodes), default=0)
    short = {name for name in listing.nodes if len(name) < 5} if shortest < 5 else set()
    for mark in _NO_NAME:
        if mark not in short or f'"{mark}"' in document.head:
            continue
        others = [name for name in sampled(listing.nodes) if name not in _NO_NAME]
        position = listing.nodes.index(mark)
        degrees = np.bincount(listing.ends.ravel())
        edges = int(degrees[position])
        in_quotes = all(f'"{name}"' in document.head for name in others[:ENOUGH])
        plain = any(name.isalnum() for name in others[:ENOUGH])
        numbers = all(is_number(name) and not re.match(r"0\d", name) for name in others)
        if (in_quotes and plain) or (numbers and len(others) >= ENOUGH):
            listing.remove_nodes(np.arange(len(listing.nodes)) == position)
            document.warnings.append(
                f"Left out {counted(edges, 'row')} with {mark} in place of a node. If that is a "
                "name, put double quotes around it."
            )
        elif f'"{mark}"'.encode() in document.data or _is_like_the_others(mark, others):
            continue
        elif edges > max(np.partition(degrees, -2)[-2], 2 * np.median(degrees), ENOUGH / 2):
            raise document.error(
                f"{mark} would be the node with the most edges, but may mark a missing name. "
                "Remove its rows, or put double quotes around it if it is a name.",
                listing.line_of(position),
            )
        elif len(others) >= ENOUGH:
            document.warnings.append(
                f"{mark} was taken for the name of a node, with {counted(edges, 'edge')}. If it "
                "marks a missing name, remove those rows."
            )


def _is_like_the_others(mark: str, others: list[str]) -> bool:
    """As Namibia is among the codes of countries."""
    codes = sum(len(name) == 2 and name.isalpha() and name.isupper() for name in others)
    return mark == "NA" and 2 * codes > len(others)


def _unify_spellings(document: Document, listing: Listing, joined: str) -> None:
    if not joined.isascii():
        first: dict[str, str] = {}
        unified = [first.setdefault(appearance(name), name) for name in listing.nodes]
        if merged := [a for a, b in zip(unified, listing.nodes, strict=True) if a != b]:
            document.notes.append(
                f"Spellings that differ only invisibly count as one node: {listed(merged, 4)}."
            )
            listing.rename(unified)
    folded = joined.casefold()
    if (
        joined != folded
        and joined != joined.upper()
        and len(set(folded.split("\n"))) < len(listing.nodes)
    ):
        cases = defaultdict(list)
        for name in listing.nodes:
            cases[name.casefold()].append(name)
        if alike := [name for group in cases.values() if len(group) > 1 for name in group]:
            document.warnings.append(
                f"Names that differ only in case are different nodes: {listed(alike, 4)}."
            )


def _warn_of_dates(document: Document, listing: Listing, joined: str) -> None:
    """Excel turns names such as SEPT2 and MARCH1 into dates."""
    dates = _DATE_NAME.findall(f"\n{joined}\n") if "-" in joined else []
    if 0 < 4 * len(dates) < len(listing.nodes):
        document.warnings.append(
            f"Some names are dates, which a spreadsheet may have made of them: {listed(dates, 4)}."
        )


def _unify_numbers(document: Document, listing: Listing) -> None:
    """A column of whole numbers turns into 2.0 in pandas, and into 1e+05 in R."""
    if not all(map(is_number, sampled(listing.nodes))):
        return
    forms = [whole_form(name) for name in listing.nodes]
    if len(set(forms)) == len(forms):
        return
    known = set(listing.nodes)
    changed = [pair for pair in zip(forms, listing.nodes, strict=True) if pair[0] != pair[1]]
    form, name = next((pair for pair in changed if pair[0] in known), changed[0])
    if all(form.removeprefix("-").isdigit() for form in forms):
        listing.rename(forms)
        document.warnings.append(f"Numbers such as {form} and {name} were taken for one node.")
    else:
        document.warnings.append(f"Names such as {form} and {name} are different nodes.")


def _refuse_pieces(document: Document, listing: Listing) -> None:
    names = sampled(listing.nodes)
    pieces = [
        name
        for name in names
        if len(re.findall(r"[(\[{]", name)) != len(re.findall(r"[)\]}]", name))
        and (name[0] in "([{" or name[-1] in ")]}")
    ]
    if len(pieces) > 1 and 4 * len(pieces) >= len(names):
        raise document.error(
            f"names such as {listed(pieces, 2)} seem to be pieces of something in brackets. "
            f"Remove the brackets, or put double quotes around each name. {_AS_THEY_ARE}"
        )


def _refuse_lists(document: Document, listing: Listing) -> None:
    names = sampled(listing.nodes)
    names = [name for name in names if re.search(r"[,;|\s]", name)]
    lists = {name: parts for name in names if len(parts := split_list(name, spaces=True)) > 1}
    if len(lists) < 2:
        return
    positions = [index for index, name in enumerate(listing.nodes) if name in lists]
    # Names that merely have a comma stand on both sides.
    if all(np.isin(side, positions).any() for side in listing.ends.T):
        return
    parts = [part for found in lists.values() for part in found]
    example = quoted(max(lists, key=lambda name: len(lists[name])))
    remedy = "If a row has a node and a list of its neighbours, set `format` to adjacencylist."
    if 2 * len(set(parts) & set(listing.nodes)) >= len(set(parts)):
        raise document.error(f"{example} seems to be a list of nodes. {remedy} {_AS_THEY_ARE}")
    lengths = {len(split_list(name)) for name in lists}
    if len(lengths) > 1 and max(lengths) > 2 and len(parts) > 1.5 * len(set(parts)):
        document.warnings.append(f"{example} was taken for one node. {remedy}")


def check_sides(
    document: Document,
    listing: Listing,
    columns: tuple[Profile, Profile],
    sides: tuple[str, str] | None,
    first_row: Row | None,
) -> None:
    """Keep two kinds of node apart, and notice rows that only sort nodes into groups."""
    options, (first, second) = document.options, (column.name or "" for column in columns)
    stems = vocabulary.stem(first), vocabulary.stem(second)
    two_kinds = options.format == "bipartite" or vocabulary.are_two_kinds(first, second)
    if not sides and (on_side := _disjoint_sides(listing)) is not None:
        # Above words, a header is known only once the network is.
        if two_kinds or (
            first_row and vocabulary.are_two_kinds(*(first_row.cell(c.index) for c in columns))
        ):
            listing.sides = on_side[1]
        _warn_of_stars(document, listing, on_side.sum(axis=1))
        return
    if two_kinds:
        sides = sides or (stems if all(stems) and stems[0] != stems[1] else ("left", "right"))
    if sides:
        listing.separate(sides)
        document.notes.append(
            "The network is bipartite and each side has its own ids: "
            f"'{sides[0]} 1' is not '{sides[1]} 1'."
        )
        return
    own_ids = all(c.role is vocabulary.Role.ID and c.kind is Kind.WHOLE for c in columns)
    if own_ids and not (options.format or vocabulary.pairing(first, second) or len(set(stems)) < 2):
        doubt = f"{quoted(first)} and {quoted(second)} may number two kinds of node"
        remedy = "Set `format` to bipartite if they do, or to edgelist if they share their nodes."
        if (listing.ends[:, 0] == listing.ends[:, 1]).any():
            raise document.error(f"{doubt}. {remedy}")
        document.warnings.append(f"{doubt}, but were taken for one kind. {remedy}")


def _disjoint_sides(listing: Listing) -> np.ndarray | None:
    """The masks of the sources and of the targets, unless a node is both."""
    on_side = np.zeros((2, len(listing.nodes)), bool)
    for ends in np.array_split(listing.ends, 16):
        on_side[0][ends[:, 0]] = on_side[1][ends[:, 1]] = True
        if (on_side[0] & on_side[1]).any():
            return None
    return on_side


def _warn_of_stars(document: Document, listing: Listing, sizes: np.ndarray) -> None:
    options = document.options
    if options.source or options.target or options.format:
        return
    if len(listing.ends) >= 2 * ENOUGH and sizes.max() == len(listing.ends) and sizes.min() > 1:
        document.warnings.append(
            "One column never names a node twice, so the network is a set of separate stars. "
            "This may be a table of nodes and their labels, and not one of edges."
        )
