"""Which columns of a class list hold the names, the ids and the e-mail addresses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from tmda.errors import InputError
from tmda.formats.common.errors import AmbiguityError
from tmda.teaching.exercises.students import plain_words
from tmda.wording import listed, quoted


def _key(title: str) -> str:
    return "".join(plain_words(title))


def _name_key(title: str) -> str:
    """The titles "Student Full Name" and "full_name" mean the same."""
    return re.sub("^(students?|legal)+(?=[^s]|sur)", "", _key(title))


def _titles(text: str) -> list[str]:
    return [_key(title) for title in text.split(",")]


_GIVEN = _titles(
    "first name, first names, first, given name, given names, forename, forenames, Vorname, "
    "prénom, voornaam, förnamn, fornavn, etunimi, imię, имя, 名"
)
_FAMILY = _titles(
    "last name, last, surname, family name, Nachname, Familienname, nom de famille, apellido, "
    "apellidos, apellido(s), cognome, sobrenome, achternaam, efternamn, etternavn, efternavn, "
    "sukunimi, nazwisko, фамилия, 姓"
)
# In order of preference. Beside a given or a family name, such a column holds the other half.
_NAME = _titles(
    "full name, vollständiger Name, nom complet, nombre completo, nome completo, "
    "student name, name, names, "
    "sortable name, display name, nom, nombre, nome, naam, namn, navn, nimi, ФИО, 姓名, 氏名, "
    "Teilnehmer, student, students"
)
# In order of preference: the registrar's number, any other id, and then a login.
_ID = _titles(
    "student ID, student number, student no, student nr, studentnummer, Matrikelnummer, "
    "Matrikelnr, Matr.-Nr., Matrikel, matriculation number, matric no, matricola, matrícula, "
    "numéro étudiant, registration number, roll number, roll no, 学号, 学籍番号, SIS User ID, "
    "OrgDefinedId, ID number, ID-Nummer, ID, user ID, SIS Login ID, NetID, username, login"
)
# Such as "UID" or "Enrolment No.", and not a phone's number.
_ID_LIKE = re.compile("^(?!.*(phone|tel|mobil|cell)).*(id|number|nummer|no|nr|code|student)$")


@dataclass(frozen=True)
class Columns:
    """Indexes into a row. `has_header` says that the table's first row holds titles."""

    has_header: bool
    names: list[int]
    id: int | None
    other_ids: list[int]
    email: int | None
    # False if the names were taken from a column whose title says nothing.
    is_sure: bool


def known_titles(cells: Sequence[str]) -> int:
    return sum(
        _name_key(cell) in (*_GIVEN, *_FAMILY, *_NAME) or _key(cell) in _ID for cell in cells
    )


def find_columns(
    file: str, rows: list[list[str]], name_columns: Sequence[str], id_column: str
) -> Columns:
    """`rows` are equally long. The teacher's choices are titles, or numbers that count from 1."""
    chosen_titles = [choice for choice in (*name_columns, id_column) if _is_title(choice, rows[0])]
    has_header = bool(chosen_titles or known_titles(rows[0])) or _stands_out(rows)
    titles = rows[0] if has_header else [""] * len(rows[0])
    cells = [[row[i] for row in rows[has_header:] if row[i]] for i in range(len(titles))]
    email = next((i for i, texts in enumerate(cells) if _mostly("@", texts)), None)
    numbered = [i for i, texts in enumerate(cells) if _mostly(r"\d", texts) and i != email]
    worded = [i for i, texts in enumerate(cells) if texts and i != email and i not in numbered]

    names = [_index(file, choice, rows[0]) for choice in name_columns]
    names = names or _titled_names(titles, cells)
    is_sure = bool(names)
    if not names:
        # "Byron, Ada" is one name, in two cells.
        if len(worded) != 1 and (has_header or len(titles) > 2):
            numbers = [str(i + 1) for i in range(len(titles))]
            raise AmbiguityError(
                f"{file} is a table, and it is unclear which columns have the names.",
                "name_columns",
                list(filter(None, titles)) or numbers,
            )
        names = worded or [0]

    others = [i for i, texts in enumerate(cells) if texts and i not in names]
    ids = [i for wanted in _ID for i in others if _key(titles[i]) == wanted]
    if id_column:
        ids.insert(0, _index(file, id_column, rows[0]))
    # Failing that, it is the one column that gives each student a number of their own.
    likely = [
        i
        for i in numbered
        if i in others
        and _could_be_ids(cells[i])
        and (not is_sure or _ID_LIKE.search(_key(titles[i])))
    ]
    if not ids and len(likely) == 1:
        ids = likely
    return Columns(has_header, names, ids[0] if ids else None, ids[1:], email, is_sure)


def _titled_names(titles: list[str], cells: list[list[str]]) -> list[int]:
    def first(wanted: list[str]) -> int | None:
        keys = [(_key(title), _name_key(title)) for title in titles]
        columns = (i for key in wanted for i in range(len(titles)) if key in keys[i])
        return next((i for i in columns if not _mostly(r"^\S{0,2}\d+$", cells[i])), None)

    given, family, name = first(_GIVEN), first(_FAMILY), first(_NAME)
    if given is not None and family is not None:
        return [given, family]
    if name is None:
        return []
    half = given if family is None else family
    if half is None or _contains(cells[name], cells[half]):
        return [name]
    return [half, name] if half == given else [name, half]


def _contains(wholes: list[str], halves: list[str]) -> bool:
    words = {word for whole in wholes for word in plain_words(whole)}
    return 2 * sum(set(plain_words(half)) <= words for half in halves) > len(halves)


def _stands_out(rows: list[list[str]]) -> bool:
    """Whether the first row has a word above a column of numbers or addresses, as a header has."""
    return len(rows[0]) > 1 and any(
        title and not re.search(r"[\d@]", title) and _mostly(r"[\d@]", below)
        for title, *below in zip(*rows, strict=True)
    )


def _could_be_ids(texts: list[str]) -> bool:
    is_line_number = texts == [str(i + 1) for i in range(len(texts))]
    is_code = _mostly(r"^\w+$", texts)
    return is_code and len(set(texts)) == len(texts) and not is_line_number


def _mostly(pattern: str, texts: Sequence[str]) -> bool:
    return 2 * sum(bool(re.search(pattern, text)) for text in texts) > len(texts)


def _is_title(choice: str, first_row: list[str]) -> bool:
    return (
        bool(choice)
        and not choice.isdecimal()
        and choice.casefold() in map(str.casefold, first_row)
    )


def _index(file: str, choice: str, first_row: list[str]) -> int:
    if _is_title(choice, first_row):
        return [cell.casefold() for cell in first_row].index(choice.casefold())
    numbers = [str(i + 1) for i in range(len(first_row))]
    if choice not in numbers:
        raise InputError(
            f"{file} has no column {quoted(choice)}. Choose from {listed(first_row)}, or give a "
            f"number from 1 to {len(numbers)}."
        )
    return numbers.index(choice)
