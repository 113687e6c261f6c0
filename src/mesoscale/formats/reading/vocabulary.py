"""How names are compared, and the names that people give to columns, as `key` returns them."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from itertools import permutations, product

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b")


def appearance(name: str) -> str:
    """One form for an accent stored apart from its letter, as macOS does, and no-break spaces."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(_INVISIBLE)).strip()


def shape(name: str) -> str:
    """What serial names have in common: `n1` with `n27`, and `a` with `b`."""
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without case, accents, spaces or punctuation: `From Node Id` is `fromnodeid`."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def _words(text: str) -> list[str]:
    return text.split()


def _endpoints(words: str) -> list[str]:
    forms = ["{}", "{}id", "{}node", "{}nodeid", "{}name", "node{}", "id{}", "{}label"]
    return [form.format(word) for word in words.split() for form in forms]


# Each list is in order of preference.
_SOURCES = "source from src origin sender exporter ego tail start pre quelle von origen origem de"
_TARGETS = (
    "target to dst dest destination tgt trg receiver recipient importer alter head end post "
    "ziel nach destino cible vers para"
)
SOURCE, TARGET = _endpoints(_SOURCES), _endpoints(_TARGETS)
WEIGHT = _words("weight weights edgeweight gewicht poids peso")
WEIGHT_LIKE = _words("value w wt count counts strength frequency freq")
ACTOR = _words(
    "user customer author actor person student member employee patient buyer client voter "
    "reviewer director developer player inventor investor reader participant respondent"
)
THING = _words(
    "item product movie book paper event course class club group project film song track album "
    "article document doc topic tag hashtag category venue business company firm board committee "
    "bill repo repository game team school hospital drug disease patent order basket recipe "
    "meeting session place store page video artist skill job organisation organization"
)
NEIGHBOUR = _words(
    "nn knn neighbor neighbour neighbors neighbours nbr nb friend nomination nominee choice alter "
    "nearest adj"
)
NODE = _words("node nodeid id vertex vertexid name nodename")
CLASS = _words(
    "community class group cluster category truth groundtruth truelabel partition block "
    "module modularityclass"
)
LATITUDE = _words("latitude lat latitudedeg latdeg latitud breite breitengrad")
LONGITUDE = _words("longitude lon lng long longitudedeg londeg longitud lange langengrad")
X = _words("x posx xpos xcoord xcoordinate")
Y = _words("y posy ypos ycoord ycoordinate")


# What a pair of headings such as gene1 and gene2 may be about, and how the two may differ.
_ENTITIES = {
    *ACTOR,
    *NODE,
    *_words("gene protein symbol interactor word term character country city airport station"),
    *_words("species region roi cell team paper page account entity individual item var bin"),
}
_COUNTERPARTS = {
    *zip(_words("1 0 a i u x one left first"), _words("2 1 b j v y two right second"), strict=True),
    *product(_words(_SOURCES), _words(_TARGETS)),
}
_PARTNERS = {
    tuple(pair.split("-"))
    for pair in _words(
        "u-v i-j caller-callee follower-followee follower-followed follower-following citing-cited "
        "winner-loser home-away parent-child bait-prey predator-prey consumer-resource row-col "
        "row-column subject-object buyer-seller payer-payee lender-borrower user-friend tf-target "
        "regulator-target ligand-receptor employee-manager reporter-partner query-subject "
        "author-coauthor left-right sender-addressee absender-empfanger"
    )
}


class Role(Enum):
    """What a column's name says about its values."""

    UNKNOWN = auto()
    WEIGHT = auto()
    AMOUNT = auto()
    """Called value, count or the like, and nothing else."""
    MEASURE = auto()
    """Has such a word in its name."""
    NOT_A_STRENGTH = auto()
    """A measure that is not larger for a stronger tie."""
    ROW = auto()
    ID = auto()
    TIME = auto()
    RELATION = auto()
    TRAIT = auto()


MAY_BE_NODES = (Role.UNKNOWN, Role.ID, Role.ROW, Role.TRAIT)
_WHOLE_NAMES = {
    Role.WEIGHT: WEIGHT,
    Role.AMOUNT: WEIGHT_LIKE,
    Role.ROW: [
        "",
        *_words("id index idx key edge edgeid row rowid rowname rownames unnamed0 suid"),
    ],
    Role.NOT_A_STRENGTH: _words("p q d sign len m"),
    Role.TIME: _words("t when created updated since until from to"),
    Role.MEASURE: _words("n r rho"),
}
# The first role that has one of a name's words is taken: a p value is not a value.
_WORDS_IN_NAMES = {
    Role.NOT_A_STRENGTH: _words(
        "distance distances dist length cost km miles meters metres pvalue pval pvalues pvals padj "
        "qvalue qval fdr evalue bonferroni significance rank dissimilarity divergence delay "
        "latency error stderr lat lon latitude longitude"
    ),
    Role.MEASURE: _words(
        "weight weights value count counts strength frequency freq score similarity correlation "
        "corr cor total amount volume flow intensity confidence rating duration"
    ),
    Role.TIME: _words(
        "time timestamp timeset ts date datetime year yr month week day hour epoch start end "
        "timestep step frame wave period season datum zeit jahr fecha"
    ),
    Role.RELATION: _words(
        "type kind relation relationship rel interaction predicate directed direction"
    ),
    Role.TRAIT: _words(
        "label name layer color colour category class group selected age sex gender betweenness "
        "edgebetweenness"
    ),
}
_ID_WORDS = _words(
    "id ids uid uuid idx index key no nr num number code pmid pubmed doi accession record"
)


@lru_cache(maxsize=4096)
def tokens(name: str) -> list[str]:
    """A name's words and numbers: `geneA_id2` has gene, a, id and 2."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", name)
    return [word for part in re.split(r"[\W_]+", spaced) if (word := key(part))]


def role(name: str) -> Role:
    whole, words = key(name), tokens(name)
    for found, names in _WHOLE_NAMES.items():
        if whole in names:
            return found
    if {"p", "q", "e"} & set(words) and {"value", "val", "adj", "adjusted", "corrected"} & set(
        words
    ):
        return Role.NOT_A_STRENGTH
    if len(words) > 1 and words[0] in ("n", "num", "number", "no") and words[1].isalpha():
        return Role.MEASURE
    run_together = re.search(r"[a-z]{3}id$", whole) and not re.search(r"(pa|val|ac|lip)id$", whole)
    if run_together or whole in ("eid", "rid") or "id" in words or set(words[-1:]) & set(_ID_WORDS):
        return Role.ID
    for found, names in _WORDS_IN_NAMES.items():
        if whole in names or set(words) & set(names):
            return found
    return Role.TIME if words[-1:] == ["at"] else Role.UNKNOWN


def stem(name: str) -> str:
    """What a column holds the ids of: `userId` and `user_name` give `user`."""
    return re.sub(r"(?<=..)(id|name|no|nr|number|code)$", "", key(name))


def pairing(first: str, second: str) -> float:
    """How surely two headings name the two ends of an edge, from 0 to 1."""
    if key(first) in SOURCE and key(second) in TARGET:
        return 1
    if {(stem(first), stem(second)), (stem(second), stem(first))} & _PARTNERS:
        return 1
    splits = [(tokens(first), tokens(second))]
    splits.append(([key(first)[:-1], key(first)[-1:]], [key(second)[:-1], key(second)[-1:]]))
    for left, right in splits:
        if len(left) == len(right) > 1:
            differing = [pair for pair in zip(left, right, strict=True) if pair[0] != pair[1]]
            shared = [word for word in left if word in right and word]
            if shared and len(differing) == 1 and differing[0] in _COUNTERPARTS:
                if len("".join(shared)) > 1 and role(" ".join(shared)) not in MAY_BE_NODES:
                    return 0
                return 1 if set(shared) <= _ENTITIES | {"official"} else 0.4
    return 0


def find(names: list[str], words: list[str]) -> int | None:
    """The position in `names` of the most preferred of `words`."""
    keys = [key(name) for name in names]
    return next((keys.index(word) for word in words if word in keys), None)


def names_endpoints(cells: list[str]) -> bool:
    return find(cells, SOURCE) is not None and find(cells, TARGET) is not None


def has_paired_names(cells: list[str]) -> bool:
    """Whether two of these may head the two ends of edges, as `gene1` and `gene2` do."""
    return any(pairing(*pair) == 1 for pair in permutations(cells[:40], 2))


def are_two_kinds(first: str, second: str) -> bool:
    """Whether two headings name different kinds of node, as `user` and `item` do."""
    stems = {stem(first), stem(second)}
    return len(stems) == 2 and stems <= {*ACTOR, *THING} and bool(stems & set(THING))


def is_numbering(cells: list[str]) -> bool:
    """Whether these are the names that pandas, R or a spreadsheet gives: 0, 1, ... or V1, V2."""
    prefixes = ("", "v", "x", "column", "col", "var", "c", "f")
    keys = [key(cell) if not cell.isdigit() and cell[:1].isalpha() else cell for cell in cells]
    return len(cells) > 1 and any(
        all(name == f"{prefix}{start + index}" for index, name in enumerate(keys))
        for prefix, start in product(prefixes, (0, 1))
    )


def names_node_columns(cells: list[str]) -> bool:
    known = {*NODE, *CLASS, *LATITUDE, *LONGITUDE, "x", "y", "label"}
    keys = {key(cell) for cell in cells}
    return len(keys & known) >= 2 or (len(cells) >= 2 and key(cells[0]) in NODE)
