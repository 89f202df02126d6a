"""What the titles of columns say about their roles, in the main European languages.

Words are listed in lower case and without accents. A title is one piece of evidence among
several, so a word that is missing here weakens a guess and does not decide it.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from enum import Enum
from functools import lru_cache


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# In order of trust. A pair of titles names the ends if it differs by one word from each side.
_ENDS = (
    (
        _set("source src quelle fuente fonte sorgente bron zrodlo kalla kilde zdroj источник"),
        _set(
            "target tgt trg dst dest destination sink ziel cible objetivo destino alvo "
            "destinazione doel cel mal cil цель"
        ),
    ),
    (
        _set("from von de desde da van od fran fra откуда от"),
        _set("to nach an vers a hacia hasta para naar do till til куда кому"),
    ),
    (
        _set(
            "sender origin orig origen origem origine caller actor initiator giver ego donor "
            "speaker absender herkunft expediteur emetteur remitente emisor remetente mittente "
            "afzender herkomst nadawca avsandare afsender отправитель"
        ),
        _set(
            "receiver recipient destination dest destino destinazione callee alter partner "
            "target reciever addressee listener receptor empfanger ziel destinataire recepteur "
            "destinatario ontvanger bestemming odbiorca mottagare modtager получатель"
        ),
    ),
    (
        _set(
            "winner citing exporter pre presynaptic parent follower home aggressor dominant "
            "attacker reporter lender seller gewinner sieger gagnant ganador vencedor vincitore "
            "winnaar heim wohnort residence"
        ),
        _set(
            "loser cited importer post postsynaptic child followee away victim subordinate "
            "defender partner borrower buyer visitor verlierer perdant perdedor perdente "
            "verliezer gast arbeitsort workplace"
        ),
    ),
    (
        _set("start pickup pu departure dep depart entry previous salida partenza o"),
        _set("end dropoff do arrival arr stop arrivee exit return current next llegada arrivo d"),
    ),
    (_set("i u tail row"), _set("j v head col column")),
    (_set("1 a one first x"), _set("2 b two second y")),
)
TRUSTED_ALONE = 4
"""So many of the pairs above make a row a header, whatever the rows below it hold."""
_SHORT = _set("a an da de do od o d post pre")
_ACTING = frozenset().union(*(pair[0] for pair in _ENDS[:4]), ["focal", "subject", "who"]) - _SHORT
_ACTED_ON = frozenset().union(*(pair[1] for pair in _ENDS[:4]), ["whom", "opponent"]) - _SHORT

_COUNTS = (
    _set("count weight gewicht poids peso anzahl waga vikt vaegt aantal liczba antal pocet вес"),
    _set(
        "frequency freq n nbr nb num w wt value strength multiplicity nombre cnt haufigkeit "
        "abundance frequence frecuencia frequenza frequencia cantidad quantidade conteo effectif "
        "valeur valor valore wert waarde количество"
    ),
    _set(
        "all "
        "edges interactions contacts total times number trips messages calls flow synapses visits "
        "individuals estimate quantity qty occurrences records observations encounters win loss "
        "persons people migrants movers commuters workers journeys flights passes emails plays "
        "citations flux flujo numero personas personnes personen besuche visites visitas viajes"
    ),
)
_DATES = _set("date datetime datum fecha data dato day jour tag dia дата")
_TIME = (_DATES - {"data", "tag"}) | _set(
    "time timestamp t ts unixtime epoch when year month week hour minute zeit uhrzeit heure hora "
    "ora tijd czas tid jahr annee ano anno jaar rok monat mois mes mese время год"
)
_SPANS = _set("per avg average mean median duration elapsed")
"""With one of these words, a title such as "mean time" is of a measure and not of a moment."""
_BOUNDS = _set("start end onset terminus begin")
_PERIODS = _set("year month week jahr annee ano anno jaar rok monat mois mes mese год")
_IDS = _set("id ids key code no nr uid identifier cod codigo codice fips iso doi")
_ROW_MARKS = _set("index idx row line unnamed rownames")
_MEASURES = (_SPANS - {"per"}) | _set(
    "lat latitude lon lng long longitude x y z age seconds second sec secs minutes mins "
    "min hours distance dist km miles kg size bytes price fare cost fee tip tax amount usd eur "
    "rssi length height width area depth elevation altitude temperature temp wind humidity speed "
    "mass rank rating score page pages volume issue percent pct share rate ratio sd se moe "
    "error margin cv delay zip phone port sign start end at population pop gdp dauer preis betrag "
    "lbs lb grams mm cm ft goals frame "
    "duree prix montant duracion precio importe edad durata prezzo"
)
_DESIGN = _set(
    "plot round treatment block replicate rep transect season wave period phase trial layer book "
    "episode chapter observer collector recorder coder method habitat weather quadrat half "
    "quarter parcelle parcela behandlung traitement tratamiento beobachter observateur observador"
)
_CATEGORIES = _set(
    "type kind class category community role status gender sex behavior behaviour action activity "
    "interaction relation relationship outcome result context color colour language order family "
    "genus guild note comment remark description text body abstract url link file label mode unit "
    "typ art kategorie geschlecht verhalten categorie sexe comportement tipo categoria sexo "
    "comportamiento sesso soort"
)
_PEOPLE = _set(
    "friend user partner character student author coauthor contact member employee manager mentor "
    "mentee advisor respondent nominee focal individual animal player opponent person actor cast "
    "star participant attendee director inventor sponsor cosponsor artist customer bird creator "
    "investor developer contributor legislator au autor autoren auteur autore mitglied mitglieder "
    "membre miembro membro acteur darsteller teilnehmer individu individuo joueur jugador spieler "
    "persona personne personnage usuario utilisateur nutzer автор"
)
_THINGS = _set(
    "country plant flower pollinator visitor insect bee host parasite parasitoid predator prey "
    "species taxon consumer resource frugivore disperser herbivore fungus virus item product movie "
    "film song album paper article board company firm organization organisation club committee "
    "event meeting group flock sighting party project repository repo course gene protein drug "
    "disease word document bill scene comic hero ingredient recipe basket invoice "
    "transaction title "
    "pflanze bestauber plante pollinisateur espece planta polinizador especie pianta "
    "impollinatore specie gruppe groupe grupo gruppo groep firma entreprise empresa produkt "
    "produit producto pays pais land"
)
_PLACES = _set(
    "site location locality place station zone region city town village farm field standort "
    "flache ort lieu localite sitio localidad lugar sito luogo locatie"
)
_REST = _set(
    "abroad foreign other others rest unknown outside overseas elsewhere stated ausland sonstige "
    "unbekannt etranger autres extranjero otros estero altri buitenland overig utlandet"
)
_TOPICS = _set("keyword keywords genre tag hashtag topic term reference affiliation address listed")
_TOTALS = _set(
    "total totals sum all summe gesamt insgesamt zusammen ensemble totale totaal totalt suma "
    "razem ogolem celkem итого всего"
)
MAY_BE_A_TOTAL = re.compile("^(?:grand |row |column )?(?:" + "|".join(sorted(_TOTALS)) + ")", re.I)
"""A quick first test, for when there are very many names."""
_NODE = _set("id node name label vertex person nom nombre nome naam knoten noeud nodo")
_NO_END = (_TIME - {"t"}) | _set(
    "lat latitude lon lng long longitude x y z age sex gender class group type port weight count "
    "page score"
)
_BOTH_WAYS = (
    ("out", "in"),
    ("sent", "received"),
    ("given", "received"),
    ("wins", "losses"),
    ("win", "loss"),
    ("won", "lost"),
    ("outflow", "inflow"),
    ("forward", "backward"),
)


class Meaning(Enum):
    """What a title says that its column holds."""

    UNKNOWN = "unknown"
    PEOPLE = "people"
    THINGS = "things"
    NAMES = "names or ids of anything"
    PLACES = "places"
    TOPICS = "topics"
    CATEGORY = "category"
    DESIGN = "a factor of the study's design"
    MEASURE = "measure"
    TIME = "time"
    COUNT = "count"


@lru_cache(maxsize=4096)
def words(title: str) -> tuple[str, ...]:
    """
    >>> words("FromNodeId"), words("start_station"), words("Empfänger 1")
    (('from', 'node', 'id'), ('start', 'station'), ('empfanger', '1'))
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", title[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l").replace("æ", "ae"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def _holds(known: frozenset[str], word: str) -> bool:
    """Whether `word` is known, also in the plural."""
    return word in known or (len(word) > 3 and word.endswith("s") and word[:-1] in known)


def _any(known: frozenset[str], title: str) -> bool:
    return any(_holds(known, word) for word in words(title))


@lru_cache(maxsize=4096)
def meaning(title: str) -> Meaning:
    """The strongest claim among the words, since "plant family" is a category and no plant.

    >>> meaning("Plant species").name, meaning("plant_family").name, meaning("Page count").name
    ('THINGS', 'CATEGORY', 'MEASURE')
    """
    parts = words(title)
    if names_time(title):
        return Meaning.TIME
    if count_rank(title) is not None:
        return Meaning.COUNT
    # In "start station" and "node x", these words tell the two ends apart.
    rest = " ".join(
        p for p in _telling(parts) if len(parts) == 1 or p not in ("start", "end", "at")
    )
    if "species" in parts:
        rest = rest.replace("genus", "")
    for known, meant in (
        (_MEASURES | _ROW_MARKS, Meaning.MEASURE),
        (_DESIGN, Meaning.DESIGN),
        (_TOPICS, Meaning.TOPICS),
        (_CATEGORIES - {"label"}, Meaning.CATEGORY),
        (_PEOPLE | _ACTING | _ACTED_ON, Meaning.PEOPLE),
        (_THINGS, Meaning.THINGS),
        (_PLACES, Meaning.PLACES),
    ):
        if _any(known, rest):
            return meant
    # Nouns may be glued together, as in "userid" and "Pflanzenart".
    for noun in (word[:size] for word in parts for size in range(4, min(len(word), 20))):
        glued = len(noun) > 5 or title.lower() in (f"{noun}id", f"{noun}name")
        if glued and noun in _PEOPLE | _THINGS:
            return meaning(noun)
    return Meaning.NAMES if _any(_NODE, title) or names_id(title) else Meaning.UNKNOWN


def _telling(parts: tuple[str, ...]) -> tuple[str, ...]:
    """An x or a y is a coordinate only at the end of a title."""
    return (*(part for part in parts[:-1] if part not in ("x", "y", "z")), *parts[-1:])


def end_pairs(titles: Sequence[str]) -> Iterator[list[tuple[int, int]]]:
    """The pairs of columns whose titles name two ends, a list for each level of trust."""
    for sources, targets in _ENDS:
        first, second = _stems(titles, sources), _stems(titles, targets)
        stems = [stem for stem in first if stem in second and first[stem] != second[stem]]
        stems.sort(key=lambda stem: (bool(stem), "name" not in stem, "id" not in stem))
        yield [(first[stem], second[stem]) for stem in stems]


def _stems(titles: Sequence[str], markers: frozenset[str]) -> dict[tuple[str, ...], int]:
    stems: dict[tuple[str, ...], int] = {}
    for place, title in enumerate(titles):
        parts = words(title)
        for at, word in enumerate(parts):
            stem = parts[:at] + parts[at + 1 :]
            marks = _holds(markers, word) and (stem or not word.isdecimal())
            if marks and _NO_END.isdisjoint(_telling(stem)):
                stems.setdefault(stem, place)
    return stems


def names_ends(titles: Sequence[str], surely: bool = False) -> bool:
    levels = list(end_pairs(titles))
    if not surely:
        return any(levels)
    # Words as short as "de" and "a" are also names, and parts of sentences.
    pairs = [pair for level in levels[:TRUSTED_ALONE] for pair in level]
    return any(not _SHORT.issuperset(words(titles[a]) + words(titles[b])) for a, b in pairs)


def acts(title: str) -> bool:
    return _any(_ACTING, title)


def is_acted_on(title: str) -> bool:
    return _any(_ACTED_ON, title)


def is_doer(title: str) -> bool:
    """Whether an unknown word is formed as "chaser" and "supplantor" are."""
    return meaning(title) is Meaning.UNKNOWN and re.fullmatch(r"\w{3,}[eo]r", title) is not None


def are_doer_and_done(first: str, second: str) -> bool:
    """As "groomer" and "groomee" are, or "follower" and "followed"."""
    one, other = "".join(words(first)), "".join(words(second))
    return len(one) > 4 and one[:-2] == other[:-2] and other.endswith(("ee", "ed")) and one != other


def stem(title: str) -> tuple[str, ...]:
    """The words without the numbers and letters that tell like columns apart."""
    return tuple(word for word in words(title) if len(word) > 1 and not word.isdecimal())


def are_alike(first: str, second: str) -> bool:
    """Whether two titles name one thing, apart from a mark or from one word among several.

    >>> are_alike("bird 1", "bird 2"), are_alike("bike dock out", "bike dock back")
    (True, True)
    """
    one, other = stem(first), stem(second)
    differing = sum(a != b for a, b in zip(one, other, strict=False))
    return len(one) == len(other) > 0 and differing <= (len(one) > 2)


def are_both_ways(first: str, second: str) -> bool:
    """Whether two titles name one count, there and back.

    >>> are_both_ways("giftsAB", "giftsBA"), are_both_ways("calls sent", "calls received")
    (True, True)
    """
    one, other = words(first), words(second)
    differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    if len(one) != len(other) or not differing:
        return False
    if len(differing) == 2:  # a_to_b and b_to_a
        return differing[0] == differing[1][::-1]
    there, back = differing[0]
    swapped = there[:-2] + there[-2:][::-1] == back or (there[::-1] == back and len(back) < 5)
    counts = not {"win", "wins", "flow"}.isdisjoint(one)
    marked = counts and any(there in ends[0] and back in ends[1] for ends in _ENDS)
    return len(differing) == 1 and (swapped or marked or (there, back) in _BOTH_WAYS)


def are_parts_of_a_name(first: str, second: str) -> bool:
    """As genus and species are, or first name and last name."""
    one, other = set(words(first)), set(words(second))
    parts = (_set("genus gen first given"), _set("species sp epithet last family surname"))
    same = one - parts[0] - {"name"} == other - parts[1] - {"name"}
    return same and bool(one & parts[0] and other & parts[1])


def count_rank(title: str) -> int | None:
    """How surely `title` names the counts, from 0 down; `PARTLY_A_COUNT` for a longer title."""
    parts = words(title)
    for rank, known in enumerate(_COUNTS):
        if len(parts) == 1 and _holds(known, parts[0]):
            return rank
    if len(parts) == 1 and parts[0] in _TOTALS:
        return count_rank("total")
    hints = frozenset().union(*_COUNTS) - {"w", "all", "value"}
    hinted = _any(hints, title) and parts[-1] not in ("number", "num")
    if len(parts) > 1 and parts[0] in ("no", "nr", "sum"):
        return PARTLY_A_COUNT if could_count(" ".join(parts[1:])) else None
    return PARTLY_A_COUNT if hinted and could_count(title) else None


PARTLY_A_COUNT = len(_COUNTS)
_NO_COUNT = _IDS | _ROW_MARKS | _MEASURES | _DESIGN | _set("label type kind class group category")


def says_what_it_counts(title: str) -> bool:
    """As "total trips" does, while "total weight" may be a body's."""
    return _any(_COUNTS[2] - {"all", "total", "number"}, title)


def could_count(title: str) -> bool:
    return _NO_COUNT.isdisjoint(words(title)) and not names_time(title)


def names_time(title: str) -> bool:
    parts = words(title)
    if len(parts) == 1 and (parts[0] in _BOUNDS or parts[0] in _DATES):
        return True
    return not _TIME.isdisjoint(parts) and (_COUNTS[0] | _SPANS).isdisjoint(parts)


def names_date(title: str) -> bool:
    return not (_DATES - {"day"}).isdisjoint(words(title))


def names_period(title: str) -> bool:
    """Whether rows with this time are totals over a period, and not single events."""
    return not _PERIODS.isdisjoint(words(title))


def names_id(title: str) -> bool:
    """An id may be glued to its noun, as in "userid", or to a letter or two, as in "pid"."""
    noun = title.lower().removesuffix("id")
    glued = noun != title.lower() and (len(noun) < 3 or noun in _PEOPLE | _THINGS | _NODE)
    return glued or _any(_IDS, title) or title.lower().endswith(("code", "fips"))


def names_total(label: str) -> bool:
    """
    >>> names_total("Grand Total"), names_total("All origins"), names_total("All Saints")
    (True, True, False)
    """
    parts = words(label)
    rest = _set("grand row column general origins destinations areas regions countries states")
    return not _TOTALS.isdisjoint(parts) and (_TOTALS | rest).issuperset(parts)


def ends_as_a_total(label: str) -> bool:
    """As "Commuters, total" does, but also the name of a firm."""
    return label.rpartition(" ")[2].lower() in _TOTALS


def names_the_rest(label: str) -> bool:
    """Whether a row or column of an office's table holds those from or for nowhere in it."""
    return _any(_REST, label)


def is_generic(title: str) -> bool:
    """Whether a program made the title up, as R and pandas do for columns that have none."""
    return re.fullmatch(r"(?:v|x|col|column|field|var)?[ _.]?\d+", title.casefold()) is not None


def is_familiar(title: str) -> bool:
    """Whether `title` says what a column holds, as no node's own name would."""
    known = [word for word in stem(title) if meaning(word) is not Meaning.UNKNOWN]
    return len(known) > len(stem(title)) / 2


def names_node(title: str) -> bool:
    return bool(words(title)) and _NODE.issuperset(words(title))
