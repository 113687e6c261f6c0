"""The names that people give to columns and attributes, in the form that `key` returns."""

import re
import unicodedata


def key(name: str) -> str:
    """A name without case, accents, spaces or punctuation: `From Node Id` is `fromnodeid`."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())


def _words(text: str) -> list[str]:
    return text.split()


def _endpoints(words: str) -> list[str]:
    forms = ["{}", "{}id", "{}node", "{}nodeid", "{}name", "node{}", "id{}", "{}label"]
    return [form.format(word) for word in words.split() for form in forms]


# Each list is in order of preference.
SOURCE = _endpoints(
    "source from src origin sender exporter ego tail start pre quelle von origen origem de"
)
TARGET = _endpoints(
    "target to dst dest destination tgt trg receiver recipient importer alter head end post "
    "ziel nach destino cible vers para"
)
WEIGHT = _words("weight weights edgeweight gewicht poids peso")
WEIGHT_LIKE = _words("value w wt count counts strength frequency freq")
NEVER_WEIGHT = _words(
    "id edgeid key index time timestamp timeset ts t date datetime year month day start end "
    "type kind label name layer color colour directed category class group"
)
NOT_A_STRENGTH = _words("distance dist length cost km miles p pvalue rank sign")
ACTOR = _words("user customer author actor person")
THING = _words("item product movie book paper event")
NODE = _words("node nodeid id vertex vertexid name nodename")
CLASS = _words(
    "community class group cluster category truth groundtruth truelabel partition block "
    "module modularityclass"
)
LATITUDE = _words("latitude lat latitudedeg latdeg latitud breite breitengrad")
LONGITUDE = _words("longitude lon lng long longitudedeg londeg longitud lange langengrad")
X = _words("x posx xpos xcoord xcoordinate")
Y = _words("y posy ypos ycoord ycoordinate")


def find(names: list[str], words: list[str]) -> int | None:
    """The position in `names` of the most preferred of `words`."""
    keys = [key(name) for name in names]
    return next((keys.index(word) for word in words if word in keys), None)


def names_endpoints(cells: list[str]) -> bool:
    return find(cells, SOURCE) is not None and find(cells, TARGET) is not None


def names_node_columns(cells: list[str]) -> bool:
    known = {*NODE, *CLASS, *LATITUDE, *LONGITUDE, "x", "y", "label"}
    keys = {key(cell) for cell in cells}
    return len(keys & known) >= 2 or (len(cells) >= 2 and key(cells[0]) in NODE)
