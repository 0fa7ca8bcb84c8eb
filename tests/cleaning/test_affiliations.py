import random

import pytest

from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.cleaning.affiliations.grammar import cut
from grouplink_core.config import Config
from tests.cleaning.support import cleaned, field, usable_values

PARTS = {
    "Dept. of Physics, University of Ashby, 12 Mill Road, 4021 Ashby, Norway": (
        "unit Dept. of Physics|university University of Ashby|street 12 Mill Road|name Ashby"
        "|country Norway"
    ),
    "Department of Physics University of Ashby Ashby Norway": (
        "unit Department of Physics|university University of Ashby|name Ashby|country Norway"
    ),
    "Department of Zymurgy Kelmar University Brayton NY USA": (
        "unit Department of Zymurgy|university Kelmar University|name Brayton|region NY|country USA"
    ),
    "Institut für Informatik, Universität Eschau, Mühlenstraße 4, D-80538 Eschau, Deutschland": (
        "institute Institut für Informatik|university Universität Eschau|street Mühlenstraße 4"
        "|name Eschau|country Deutschland"
    ),
    "Dipartimento di Fisica, Università degli Studi di Verano, Via Roma 3, Italia": (
        "unit Dipartimento di Fisica|university Università degli Studi di Verano"
        "|street Via Roma 3|country Italia"
    ),
    "Kelmar University School of Law": "university Kelmar University|school School of Law",
    "First Affiliated Hospital of Kelmar Medical University": (
        "hospital First Affiliated Hospital of Kelmar Medical University"
    ),
    "University of Ashby and Kelmar University": (
        "university University of Ashby|university Kelmar University"
    ),
    "Kelmar Institute of Technology (KIT)": "institute Kelmar Institute of Technology|acronym KIT",
    "Zorblax Systems, Inc., Brayton": "company Zorblax Systems, Inc.|name Brayton",
    "DEPARTMENT OF PHYSICS, UNIVERSIDAD DE VERANO": (
        "unit DEPARTMENT OF PHYSICS|university UNIVERSIDAD DE VERANO"
    ),
    "青嵐大学理学部": "university 青嵐大学|unit 理学部",
    "Universitetet i Ashby": "university Universitetet i Ashby",
    "Professor of Law; Kelmar A & M University; Brayton Norway": (
        "none Professor of Law|university Kelmar A & M University|name Brayton|country Norway"
    ),
    "3Wire": "name 3Wire",
    "Independent Researcher, Ashby": "none Independent Researcher|name Ashby",
}

SAME_WORDS = [
    "Kelmar University of Science and Technology",
    "Kelmar Univ. of Sci. & Tech.",
    "Kelmar Univ. of Sci. &amp; Tech.",
    "Kelmar Univ of Sci &amp;amp; Technol",
    "K&#233;lmar University of Science and Technology",
    "1Kelmar University of Science and Technology",
    "b Kelmar University of Science and Technology*",
    "²Kelmar University of Science and Technology",
    "† Kelmar University of Science and Technology2",
    "<sup>a</sup><i>Kelmar University of Science and Technology</i>",
    "The Kellmar University of Sciences and Technology.",
]


def parsed(lines, fixes=()):
    return cleaned({"name": list(lines)}, fixes, preset="organisations")


def by_line(db, what):
    query = f"SELECT string_agg({what}, '|' ORDER BY position) FROM affiliation_parts"
    return [text for (text,) in db.execute(f"{query} GROUP BY rec ORDER BY rec").fetchall()]


def test_a_line_is_taken_apart():
    assert dict(zip(PARTS, by_line(parsed(PARTS), "kind || ' ' || written"), strict=True)) == PARTS


def test_abbreviations_entities_and_footnote_marks_change_no_word():
    found = dict(zip(SAME_WORDS, by_line(parsed(SAME_WORDS), "words"), strict=True))
    assert found == dict.fromkeys(SAME_WORDS, "kelmar university science technology")


def test_addresses_inside_a_line_are_values_and_no_part_of_the_name():
    db = parsed(
        [
            "Kelmar University; e-mail: ann@cs.kelmar.edu",
            "Kelmar University. Electronic address: &lcub;ann,bo&rcub;&commat;kelmar.edu.",
            "Kelmar University (https://www.kelmar.edu/~ann), ann@gmail.com",
            "Kelmar University",
        ]
    )
    assert usable_values(db) == [["kelmar.edu"]] * 3 + [[]]
    assert by_line(db, "written") == ["Kelmar University"] * 4


def test_fixes_reach_the_organisation_and_the_domain_inside_a_line():
    lines = ["Physics, Kelmar University, ann@kelmar.edu", "Physics, Zorblax Ltd", "Zorblax Ltd"]
    fixes = [
        ("ignore", None, "name", "kelmar.edu"),
        ("ignore", None, "name", "Zorblax"),
        ("set", "r2", "name", "Physics, University of Ashby"),
    ]
    db = parsed(lines, fixes)
    assert usable_values(db) == [[], [], []]
    assert field(db, "name") == ["kelmar university", None, "university of ashby"]


def test_lines_with_no_organisation_keep_their_records():
    lines = ["", None, "N/A", "...", "Self-employed", "Norway", "ann@kelmar.edu", "(", "12345"]
    assert field(parsed(lines), "name") == [None] * len(lines)
    assert field(parsed(["", "N/A"]), "name") == [None, None]


def test_cleaning_can_run_again_on_one_connection():
    db = parsed(PARTS)
    before = by_line(db, "part")
    CLEANED_VALUES_STAGE.run(db, Config())
    assert by_line(db, "part") == before


@pytest.mark.parametrize("length", [6, 30, 250])
def test_the_parts_of_any_shape_are_in_order_and_never_overlap(length):
    chance = random.Random(length)
    for _ in range(6000 // length):
        shape = "".join(chance.choices("UPHAGICSMLDZuota-fqNpxwwwwXiecRrksnd=", k=length))
        ends = [end for part in cut(shape, opens_line=True) for end in (part.start, part.end)]
        assert ends == sorted(ends)
        assert all(0 <= end <= length for end in ends)
