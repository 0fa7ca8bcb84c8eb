"""What headers mean, and the ids of rows that have none."""

import hashlib
import re

import pytest

from grouplink_core import Config, GrouplinkError
from grouplink_core.columns import describe_layout, detect
from grouplink_core.columns.sample import Profile
from tests.reading.support import HEADER, ROWS, as_csv, as_xlsx, read, records, refusal, save


def meanings(headers, **settings):
    found = detect("a.csv", [Profile(h, []) for h in headers.split(",")], Config(**settings))
    shown = ",".join(found.meanings.get(header, "none") for header in headers.split(","))
    return found.preset, shown.replace("none", "-")


@pytest.mark.parametrize(
    "headers",
    [
        " ID ,NAME,Phone ,u r l,CATEGORY,Location",
        "Store ID,Business Name,Telephone,Website,Industry,State",
        "listingId,storeName,phoneNumber,websiteURL,primaryCategory,city",
        "@id,name,contact:phone,contact:website,shop,addr:city",
        "Kennung,Firmenname,Tel.-Nr.,Webseite,Branche,Ort",
        "Identifiant,Raison sociale,Téléphone,Site web,Catégorie,Ville",
        "id,Nombre,Teléfono,Sitio web,Categoría,Provincia",
        "id,Ragione sociale,Telefono,Sito internet,Settore,Città",
        "id,Nome,Telefone,Site,Categoria,Cidade",
        "id,Bedrijfsnaam,Telefoonnummer,Website,Categorie,Plaats",
        "id,Nazwa,Numer telefonu,Strona WWW,Branża,Miejscowość",
        "id,Название,Телефон,Сайт,Категория,Город",
        "id,Shop,Business Phone No.,Company Website,Category Code,Store City",
    ],
)
def test_usual_headers_are_known(headers):
    last = headers.rpartition(",")[2]
    area = {"Location": "location", "State": "region", "Provincia": "region"}.get(last, "city")
    assert meanings(headers) == ("chains", f"id,name,phone,url,category,{area}")


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("name,phone1,Phone 2,phone_2,fax,E-Mail", "name,phone,phone,phone,fax,email"),
        ("name,address1,address2,city,state,country", "name,address,-,city,region,country"),
        ("Contact Name,Company,Category,Phone", "-,name,category,phone"),
        ("name,Business Name,company", "-,name,legal_name"),
        ("name,brand,brand:website,image_url,source url,parent id", "name,-,-,-,-,-"),
        ("name,Store Number,Shop No,phone type,email verified,name:de", "name,-,-,-,-,-"),
        ("name,affiliation,category", "name,-,category"),
        ("record_id,group_id,group_name,role,id,name", "id,-,-,-,-,name"),
    ],
)
def test_listings_with_headers_that_could_mislead(headers, expected):
    is_bare = set(expected.split(",")) <= {"id", "name", "-"}
    assert meanings(headers) == ("companies" if is_bare else "chains", expected)


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("id,affiliation,email_domain,phone,fax,address", "id,name,email,phone,fax,address"),
        ("name,affiliation,email", "-,name,email"),
        ("First Name,Last Name,Company,Work Phone", "-,-,name,phone"),
        ("Name,Organization,Email Address", "-,name,email"),
    ],
)
def test_people_are_named_by_their_organisation(headers, expected):
    assert meanings(headers) == ("organisations", expected)


def test_the_configuration_overrides_detection():
    columns = {"trading": "name", "PHONE": "none", "owner": "dominant", "gone": "none"}
    found = meanings("name,Trading,phone,url,owner", columns=columns, preset="organisations")
    assert found == ("organisations", "-,name,-,url,dominant")
    with pytest.raises(GrouplinkError, match="Did you mean 'phone'"):
        meanings("name,phone", columns={"phome": "phone"})
    with pytest.raises(GrouplinkError, match="each of 'a', 'b' the id"):
        meanings("a,b", columns={"a": "id", "b": "id"})
    assert meanings("a,b", columns={"b": "name", "a": "name"})[1] == "legal_name,name"


def test_without_a_name_the_columns_and_the_setting_are_shown(tmp_path):
    path = save(tmp_path, "id,Who,phone\n1,S-1,2\n3,O-2,4\n")
    assert re.search(r"(?s)'id', 'Who', 'phone'.*--column Who=name", refusal(path))
    assert len(records(path, columns={"Who": "name"})) == 2


def test_a_value_that_looks_like_a_header_does_not_displace_unknown_ones(tmp_path):
    for text in ("a,b,c\n1,X,y\n2,Company,shop\n3,Z,y\n", ",a,b\n0,X,shop\n"):
        layout, found = read(save(tmp_path, text))
        assert {"a", "b"} < {column.name for column in layout.columns}
        assert len(found) == text.count("\n") - 1
    assert len(records(save(tmp_path, "name,a,b\nX,y,1\nMobile,shop,2\n"))) == 2


def test_repeated_headers_are_numbered_and_all_used(tmp_path):
    layout, _ = read(save(tmp_path, "name,phone,Phone,Phone_2,,note\nA,1,2,3,x,\n"))
    assert describe_layout(layout)[1:3] == [
        "Columns: name; phone = 'phone', 'Phone_3', 'Phone_2'.",
        "Not compared: 'column_5', 'note'.",
    ]


def ids(tmp_path, rows, header=HEADER[1:]):
    return [record["id"] for record in records(save(tmp_path, as_csv([header, *rows])))]


def test_a_hash_id_rests_on_its_own_row_only(tmp_path):
    rows = [row[1:] for row in ROWS]
    first = ids(tmp_path, rows)
    assert len(set(first)) == len(rows)
    assert ids(tmp_path, [["New", "", "", "", ""], *rows[::-1]])[:0:-1] == first
    assert ids(tmp_path, [[*row[::-1], ""] for row in rows], [*HEADER[:0:-1], "new"]) == first
    book = save(tmp_path, as_xlsx(Shops=[HEADER[1:], *rows]), "a.xlsx")
    layout, found = read(book)
    assert [record["id"] for record in found] == first
    assert "lapses when the row changes" in describe_layout(layout)[-1]


def test_hash_ids_keep_their_form_and_number_identical_rows(tmp_path):
    digest = "r" + hashlib.md5(b"name\x1eA\x1fphone\x1e1").hexdigest()[:16]
    found = ids(tmp_path, [["A", "1"], ["A1", ""], ["A", "1"], ["A", "1"]], ["Name", "Phone"])
    assert [found[0], *found[2:]] == [digest, f"{digest}-2", f"{digest}-3"]


def test_hash_ids_keep_the_form_of_headers_in_other_scripts(tmp_path):
    text = "name\x1eA\x1fstørrelse\x1e1\x1f\u110b\u1167\u11a8\x1e3\x1fヒル\x1e2"
    found = ids(tmp_path, [["A", "1", "2", "3"]], ["Name", "Størrelse", "ビル", "역"])
    assert found == ["r" + hashlib.md5(text.encode()).hexdigest()[:16]]


def test_a_missing_id_is_made_up_for_and_spaces_are_no_part_of_one(tmp_path):
    layout, found = read(save(tmp_path, "id,name\n 007\xa0,A\n,B\n ,C\né,D\n"))
    assert [record["id"][:1] for record in found] == ["0", "r", "r", "é"]
    assert found[0]["id"] == "007"
    assert layout.notes[0].startswith("2 of the rows have no id")
