"""People are grouped by the affiliations that they write. All lines are made up."""

import random

import pandas as pd

from grouplink_core.api import link

SAME = {
    "Kelmar University of Science and Technology": [
        "Dept. of Physics, Kelmar Univ. of Sci. & Tech., Brayton, Norway",
        "Kelmar University of Science and Technology, Brayton",
        "Kelmar University of Science and Technology",
        "Kelmar University of Science &amp; Technology, Department of Law",
        "2Department of Chemistry, Kelmar University of Science and Technology*",
    ],
    "University of Ashby": [
        "Department of Medicine, University of Ashby, 12 Mill Road, Ashby, UK",
        "Department of Mathematics, University of Ashby",
        "Ashby University",
        "Department of Medicine University of Ashby Ashby UK",
        "DEPARTMENT OF LAW, UNIVERSITY OF ASHBY",
    ],
    "Technical University of Eschau": [
        "Institut für Informatik, Technische Universität Eschau, Deutschland",
        "Department of Medicine, Technical University of Eschau, Eschau, Germany",
        "Department of Mathematics, Technical University of Eschau",
        "Eschau University of Technology",
        "TU Eschau",
    ],
    "Catholic University of Munich": [
        "Katholische Universität München",
        "Katholische Universitaet Muenchen, Germany",
        "Department of Medicine, Catholic University of Munich",
        "Catholic University of Munich, Germany",
    ],
    "Tolland University": [
        "Department of Zymurgy Tolland University Marlow NY USA",
        "Department of Medicine Tolland University School of Medicine Marlow",
        "Department of Oenology and Viticulture Tolland University",
        "Tolland School of Law",
    ],
    "Zorblax Systems": [
        "Zorblax Systems, Inc.",
        "Zorblax Systems",
        "Global Marketing, Zorblax Systems, Marlow, NY",
        "Zorblax Systems",
        "Zorblax",
    ],
}


def linked(lines, **columns):
    return link(pd.DataFrame({"affiliation": lines, **columns}))


def names(lines, **columns):
    """The name of each line's group, or None if it is alone."""
    found = linked(lines, **columns)
    return [None if pd.isna(row.group_id) else row.group_name for row in found.itertuples()]


def groups(lines, **columns):
    """A letter for each line's group, or a dot if it is alone."""
    letters = {}
    ids = linked(lines, **columns)["group_id"]
    return "".join(
        "." if pd.isna(g) else letters.setdefault(g, chr(97 + len(letters))) for g in ids
    )


def test_each_way_to_write_an_organisation_is_in_its_group_in_any_order():
    wanted = [(line, name) for name, lines in SAME.items() for line in lines]
    random.Random(1).shuffle(wanted)
    for rows in (wanted, wanted[::-1]):
        lines = [line for line, _ in rows]
        assert dict(zip(lines, names(lines), strict=True)) == dict(rows)


def test_a_unit_a_town_or_having_no_organisation_joins_nobody():
    lines = [
        *["Department of Medicine"] * 2,
        *["Independent Researcher", "Independent Researcher, Ashby", "Retired", "Retired"],
        "Department of Surgery, Ashby General Hospital, Ashby",
        "Ashby Institute of Technology, Ashby",
        "Ashby University of Technology, Ashby",
        "Department of Surgery, Ashby University, Ashby",
        *["Department of Law, ASHBY, UK", "Department of Physics, ASHBY"],
        *["University Hospital"] * 2,
        *["Harkness Consulting", "Harkness Engineering"],
        "University Hospital, Marlow",
        "University Hospital, Brayton",
    ]
    assert groups(lines) == "." * len(lines)


def test_a_part_that_stands_before_many_organisations_is_a_unit():
    hosts = ["Ashby University", "Kelmar University", "Tolland University", "Zorblax", "Quillon"]
    assert groups([f"Harkness Institute, {host}" for host in hosts] + hosts) == "abcdeabcde"


def test_an_acronym_joins_where_the_input_shows_which_organisation_it_is():
    lines = [
        "University of Westmark, Brayton, USA; ann@westmark.edu",
        "Department of Law, UW, Brayton",
        "UW; bo@cs.westmark.edu",
        "University of Wexcombe, Marlow, USA",
        "UW, Marlow",
        "UW",
        "UW",
        "Kelmar Institute of Science and Technology",
        "School of Computing, KIST",
        "Tolland Centre for Ocean Studies (OCEANA)",
        "OCEANA, Norway",
    ]
    assert names(lines) == [
        *["University of Westmark"] * 3,
        *["University of Wexcombe"] * 2,
        *[None] * 2,
        *["Kelmar Institute of Science and Technology"] * 2,
        *["Tolland Centre for Ocean Studies"] * 2,
    ]


def test_an_address_inside_the_line_is_evidence_like_one_in_a_column():
    lines = ["Department of Law", "Department of Physics", "Kelmar University", "Legal Office"]
    mails = ["ann@law.kelmar.edu", "bo@kelmar.edu", "cy@kelmar.edu", "di@gmail.com"]
    inside = [f"{line}; e-mail: {mail}" for line, mail in zip(lines, mails, strict=True)]
    assert groups(inside) == groups(lines, email=mails) == "aaa."
    assert names([*inside[:2], "Kelmar University, https://www.kelmar.edu/cy"]) == [lines[2]] * 3


def test_campuses_that_the_name_tells_apart_stay_apart():
    campuses = {
        "University of Nevada, Brayton": [
            "University of Nevada, Brayton",
            "Department of Law, University of Nevada, Brayton, NV, USA",
            "University of Nevada at Brayton",
            "UN Brayton",
        ],
        "University of Nevada, Marlow": [
            "University of Nevada, Marlow",
            "Department of Law University of Nevada Marlow NV USA",
        ],
        "National Institute of Technology, Ashby": [
            "National Institute of Technology Ashby",
            "National Institute of Technology, Ashby, India",
        ],
        "National Institute of Technology, Eschau": ["National Institute of Technology, Eschau"]
        * 2,
        None: ["University of Nevada, Tolland"],
        "Tolland University": [f"Tolland University, {town}" for town in ("Marlow", "Ashby")],
    }
    lines = [line for lines in campuses.values() for line in lines]
    assert names(lines) == [name for name, lines in campuses.items() for _ in lines]


def test_namesakes_stay_apart():
    lines = [
        *["Northern University, Brayton, USA", "Northern University, Eschau, China"] * 2,
        *["University of Kelmar, Ashby", "Kelmar University, Marlow"] * 2,
    ]
    assert groups(lines) == "ababcdcd"


def test_of_several_organisations_the_first_is_taken():
    lines = [
        "University of Ashby",
        "University of Ashby and Kelmar University",
        "Kelmar University",
        "Kelmar University, Brayton, Norway and Department of Law, University of Ashby, UK",
        "Marlow General Hospital",
        "Marlow General Hospital, Marlow; Kelmar University, Brayton",
    ]
    assert groups(lines) == "aabbcc"


def test_a_providers_domain_does_not_join_its_customers():
    firms = ["Zorblax", "Quillon", "Harkness Tools", "Vantle"]
    mails = [f"user@{domain}" for domain in ("zorblax.com", "quillon.com", "ht.com", "vantle.com")]
    assert groups(firms * 2, email=mails + ["user@fastline.net"] * 4) == "abcdabcd"


def test_a_number_tells_the_universities_of_a_town_apart():
    lines = [
        "Université Verano I", "Univ. Verano 1, Verano, France", "UNIVERSITE DE VERANO I, FRANCE",
        "Université Claude Moa Verano 1", "Verano 1 University",
        "Université de Verano - VI", "Institut de Chimie, Université Verano 6 Saint-Moa",
        "University of Verano", "Department of Law, Université de Verano",
        "University of Ashby", "University of Ashby 2", "University of Ashby 24 St Giles",
    ]  # fmt: skip
    assert groups(lines) == "aaaaabbccddd"


def test_a_hospitals_acronym_joins_its_full_name_in_the_same_town():
    lines = [
        "CHU de Verano", "Centre Hospitalier Universitaire de Verano", "Verano University Hospital",
        "SERVICE DE CARDIOLOGIE DU CHU DE VERANO", "CHU, Verano, France",
        "CHU Eschau", "Centre Hospitalier Régional Universitaire d'Eschau",
        "CH de Marlow", "Centre Hospitalier de Marlow",
        "AOU Kelmar", "Azienda Ospedaliero-Universitaria di Kelmar",
    ]  # fmt: skip
    assert groups(lines) == "aaaaabbccdd"


def test_like_departments_of_different_governments_stay_apart():
    governments = ["Kansas", "New York State", "Tolland County", "Queensland", "Westmark"]
    lines = [
        f"{government} {unit}"
        for government in governments
        for unit in (
            "Department of Health",
            "Dept. of Health, Ashby",
            "Department of Transportation",
            "Dept of Transportation",
        )
    ]
    assert groups(lines) == "aabbccddeeffgghhiijj"


def test_having_no_organisation_joins_nobody_in_any_language():
    said = [
        "No affiliation", "Not currently affiliated", "Chercheuse indépendante", "Privatgelehrter",
        "Investigador independiente", "Sin afiliación institucional", "Ricercatore indipendente",
        "Независимый исследователь", "無所属",
    ]  # fmt: skip
    lines = [*said, *said, *(f"{words}, Verano, France" for words in said)]
    lines += ["Retired, Eschau", "Independent Scholar, Eschau"]
    assert groups([*lines, "Zorblax", "Consultant, Zorblax"]) == "." * len(lines) + "aa"


def test_spaces_inside_a_name_do_not_matter():
    assert groups(["Kelmar Tian Shan University", "Kelmar Tianshan University"]) == "aa"
