"""Which rows are one site. All pairs go through the stage together, each under its own `common`."""

import random

import pandas as pd
import pytest

from grouplink_core import link
from grouplink_core.config import Config
from grouplink_core.sites import SITES_STAGE
from tests.cleaning.support import cleaned

FIELDS = ["name", "address", "city", "postcode", "phone", "latitude", "longitude", "site"]
# A pair is two rows, each of FIELDS with "|" between them.
ONE_SITE = [
    ("Lark|12 Elm St|Salem|01970", "LARK, Inc.|12 Elm Street, Suite 4|Salem"),
    ("Lark|Unit 3, 14 N. Elm Ave|Salem", "Lark|14 North Elm Avenue|Salem|01970"),
    ("Lark|16 E 42nd St|Salem", "Lark|16 East 42 Street|Salem"),
    ("Lark|18 Fifth Ave, 2nd Floor|Salem", "Lark|18 5th Avenue|Salem"),
    ("Lark|20 North Ave|Salem", "Lark|20 North Avenue|Salem"),
    ("Lark|22 Elm St, Salem MA 01970", "Lark|22 Elm Street"),
    ("Lerche|Hauptstraße 5|Köln", "Lerche GmbH|Hauptstr. 5|Koln"),
    ("Lerche|Karl-Marx-Str. 7|Köln", "Lerche|Karlmarxstrasse 7|Köln"),
    ("Alouette|9 boulevard Saint-Michel|Paris", "L'Alouette|9 bd St Michel|Paris"),
    ("Cotovia|Av. Paulista, 1000|São Paulo", "Cotovia|Avenida Paulista nº 1000 loja 2|Sao Paulo"),
    ("Жаворонок|ул. Ленина, д. 5|Тула", "ООО Жаворонок|Ленина улица 5|Тула"),
    ("雲雀食堂|銀座三丁目4番5号|東京都", "雲雀食堂 銀座店|銀座3-4-5 2F|東京都"),
    ("云雀|朝阳区建国路88号|北京", "云雀|建国路88号3层|北京"),
    ("종달새|부산광역시 해운대구 순환로308", "종달새 해운대점|부산 해운대구 순환로 308"),
    ("Lark|High Street|Chirk|LL14 5NA", "Lark|High St|Chirk|LL145NA"),
    ("Weka|1972 Hill Ave|Salem", "Weka|1972 N Hill Ave|Castle Bay"),
    ("Lark Day Care|24 Elm St|Salem", "Lark Daycare|24 Elm St|Salem"),
    ("Lark|26 Elm St|Salem", "Restaurant Lark|26 Elm St|Salem"),
    ("Larkspur Books|28 Elm St|Salem", "Larkspurr Books|28 Elm St|Salem"),
    ("Lark|130 Elm St|Salem||2125550101", "Lark|132 Elm St|Salem||2125550101"),
    ("Lark|34 Elm St|Salem||2125550102", "City Trust Lark School|34 Elm St|Salem||2125550102"),
    ("Lark|||||41.10011|-71.20011", "Lark Cafe|||||41.10031|-71.20031"),
    ("Lark|||||41.20011|-71.20011", "Lark|||||41.20011|-71.20011"),
    ("Lark|36 Elm St||||41.30011|-71.20011", "Lark|2 Oak Ave||||41.30021|-71.20011"),
    ("Lark|38 Elm St|Salem|||||77", "Quill|38 Elm St|Salem|||||77"),
]
TWO_SITES = [
    ("Lark|40 Elm St|Salem", "Quill|40 Elm St|Salem"),
    ("Lark Pizza|42 Elm St|Salem", "Quill Pizza|42 Elm St|Salem"),
    ("Lark Westgate Mall|44 Elm St|Salem", "Quill Westgate Mall|44 Elm St|Salem"),
    ("Westgate Mall Dental|46 Elm St|Salem", "Westgate Mall Optical|46 Elm St|Salem"),
    ("Lark Salem|48 Elm St|Salem||2125550103", "Quill Salem|48 Elm St|Salem||2125550103"),
    ("Pho 88|50 Elm St|Salem", "Pho 99|50 Elm St|Salem"),
    ("Lark|52 Elm St|Salem", "Lark|52 Elm St|Lowell"),
    ("Lark|54 Elm St, Salem", "Lark|54 Elm St, Lowell"),
    ("Lark|56 N Elm St|Salem", "Lark|56 S Elm St|Salem"),
    ("Lark|58 E 42nd St|Salem", "Lark|58 E 43rd St|Salem"),
    ("Lark|60 San Pablo Ave|Salem", "Lark|60 San Mateo Ave|Salem"),
    ("Lark|62 Elm St|Salem", "Lark|64 Elm St|Salem"),
    ("Lark|66 Elm St|Salem||2125550104", "Lark|900 Oak Ave|Salem||2125550104"),
    ("Lark||Salem||2125550105", "Lark||Salem||2125550105"),
    ("Lark|Salem|Salem", "Lark|Salem|Salem"),
    ("雲雀食堂|銀座3-4-6|東京都", "雲雀食堂|銀座3-9-1|東京都"),
    ("Lark|||||0|0", "Lark|||||0|0"),
    ("Lark|||||42.36|-71.06", "Lark|||||42.36|-71.06"),
    ("Lark|68 Elm St||||41.40011|-71.20011", "Lark|4 Oak Ave||||41.40011|-71.20011"),
    ("Lark||||2125550106|41.50011|-71.20011", "Lark||||2125550107|41.50011|-71.20011"),
    ("Lark|||||41.60011|-71.20011", "Lark|||||41.60211|-71.20011"),
    ("Lark Store|74 Elm St||||41.80011|-71.20011", "Lark Deli|77 Elm St||||41.80021|-71.20011"),
    ("Lark North|||||41.70011|-71.20011", "Lark South|||||41.70021|-71.20011"),
    ("Lark|70 Elm St|Salem|||||0", "Quill|70 Elm St|Salem|||||0"),
    ("Lark|72 Elm St|Salem|||||78", "Quill|6 Oak Ave|Lowell|||||78"),
]


def leads(rows, **more):
    """The position of each row's lead."""
    frame = pd.DataFrame([dict(zip(FIELDS, row.split("|"), strict=False)) for row in rows])
    meanings = {field: field for field in [*frame, *more]}
    db = cleaned(frame.to_dict("list") | more, columns=meanings, preset="chains")
    SITES_STAGE.run(db, Config())
    copies = dict(db.execute("FROM copies").fetchall())
    return [copies.get(rec, rec) for rec in range(len(rows))]


@pytest.fixture(scope="module")
def merged():
    pairs = ONE_SITE + TWO_SITES
    rows = [row for pair in pairs for row in pair]
    found = leads(rows, common=[f"pair {n // 2}" for n in range(len(rows))])
    return {pair for n, pair in enumerate(pairs) if found[2 * n] == found[2 * n + 1]}


def test_rows_at_one_place_whose_names_agree_are_one_site(merged):
    assert [pair for pair in ONE_SITE if pair not in merged] == []


def test_neighbours_namesakes_and_rows_with_no_true_place_are_not(merged):
    assert [pair for pair in TWO_SITES if pair in merged] == []


def test_a_vague_row_joins_one_site_and_never_bridges_two():
    found = leads(["Lark|1 Elm St|Salem", "Lark|1 Elm St|Lowell", "Lark|1 Elm St|"])
    assert found[0] != found[1]
    assert found[2] in found[:2]


def test_a_point_with_many_names_is_a_towns_centre():
    rows = [f"{name}|||||41.10011|-71.20011" for name in ("Lark", "Lark", "Quill", "Moa")]
    assert leads(rows) == [0, 1, 2, 3]


def test_a_row_with_no_phone_does_not_bridge_two_branches_at_one_point():
    rows = [f"Lark||||{phone}|41.10011|-71.20011" for phone in ("2125550101", "", "2125550102")]
    assert leads(rows) == [0, 1, 2]


def test_a_shop_inside_a_chains_store_is_its_own_site():
    stores = [f"Moa Fresh Foods|{n}00 Elm St|Salem" for n in range(1, 6)]
    assert leads([*stores, "Quill Sushi Moa Fresh Foods|100 Elm St|Salem"]) == list(range(6))


def test_copies_are_found_in_a_crowd():
    rows = [f"Stall {n}|1 Market St|Salem" for n in range(300)]
    found = leads(rows + [row.replace("St|", "Street|") for row in rows])
    assert found[:300] == found[300:]
    assert len(set(found)) == 300


def test_the_lead_has_the_usual_name_and_is_the_same_in_any_order():
    names = ["Lark", "Lark Cafe", "Lark Cafe", "Lark Cafe Salem"]
    rows = [(f"r{n}", f"{name}|1 Elm St|Salem") for n, name in enumerate(names)]
    for order in (rows, rows[::-1]):
        ids, cells = zip(*order, strict=True)
        assert {ids[lead] for lead in leads(cells, id=ids)} == {"r1"}


def test_a_name_that_other_sites_have_leads_unless_it_is_a_stray_one():
    rows = ["Lark|1 Elm St|Salem", "Lark|2 Oak Ave|Salem"]
    assert leads(rows + ["Lark Cafe|1 Elm St|Salem"] * 3)[-1] == 0
    assert leads(rows + ["Lark Cafe|1 Elm St|Salem"] * 30)[0] > 1


def test_repeating_rows_changes_nobodys_company():
    shops = [("Kiwi Cafe", f"{n} Quay St", "kiwicafe.example") for n in range(1, 7)]
    shops += [("Moa Books", "9 Fern Rd", "moa.example"), ("Tui Tools", "5 Ash Rd", None)]
    times = random.Random(0)
    repeated = shops + [shop for shop in shops for _ in range(times.randint(2, 11))]
    rows = link(pd.DataFrame(repeated, columns=["name", "address", "website"]), details=True)
    assert rows.group_sites[:8].tolist() == [6] * 6 + [1, 1]
    assert (rows.groupby("site_id").group_id.nunique(dropna=False) == 1).all()
    assert rows.site_id.nunique() == 8
