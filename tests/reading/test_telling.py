"""Telling columns by their values, on made-up listings."""

import json
import struct

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from grouplink_core import Config, link
from grouplink_core.columns import chosen_headers, describe_layout, doubts
from grouplink_core.reading import read_frame
from grouplink_pipeline.cli import main
from tests.reading.made_up import KINDS, TOWNS, cells, listings, told
from tests.reading.support import as_csv, database, read, run, save


@pytest.mark.parametrize(
    "headers",
    [
        "FAC_NAME,facility_address,PhysicalAddressCity,STATE_CD,Zip5,PHNE_NUM,WEBADDR,lat_d,lng_d",
        "Betriebsbezeichnung,Straße und Nr.,Ortsname,Bundesland,PLZ,Rufnummer,Netz,Breite,Länge",
        "店舗名称,店舗所在地,市区町村名,都道府県名,郵便番号,電話番号,ホームページ,緯度,経度",
        "门店名称,详细地址,所在城市,省份,邮编,联系电话,网址,纬度,经度",
        "업소명,소재지도로명주소,시군구명,시도명,우편번호,전화번호,홈페이지,위도,경도",
        "İŞLETME ADI,Adresi,İlçe,İl,Posta Kodu,Telefon No,Web Sitesi,Enlem,Boylam",
        "Название объекта,Адрес объекта,Город,Область,Индекс,Телефон,Сайт,Широта,Долгота",
        "اسم المنشأة,العنوان,المدينة,المنطقة,الرمز البريدي,"
        "الهاتف,الموقع الإلكتروني,خط العرض,خط الطول",
        "a,b,c,d,e,f,g,h,i",
    ],
)
def test_headers_are_split_into_words_in_any_language_and_values_do_without_them(headers):
    pairs = list(zip(KINDS, headers.split(","), strict=True))
    layout = told(",".join(f"{header}:{kind}" for kind, header in pairs))
    assert chosen_headers(layout) == {kind: [header] for kind, header in pairs}


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ("Address:empty,Where:address", {"address": ["Where"]}),
        ("Location:number,State:region", {"region": ["State"]}),
        (
            "numero_contacto:phone,postitoimi:city",
            {"phone": ["numero_contacto"], "city": ["postitoimi"]},
        ),
        ("Location:address", {"address": ["Location"]}),
        ("url:map,Homepage:url,Entry:page", {"url": ["Homepage"]}),
        ("Website:email,Mail:phone", {"email": ["Website"], "phone": ["Mail"]}),
        ("Mailing Address:address,Site Address:address", {"address": ["Site Address"]}),
        ("No:house,Street:street,Line 2:empty", {"address": ["Street", "No"]}),
        ("County:city,State:region,Town:city", {"city": ["Town"], "region": ["State"]}),
        ("Inspection Type:category,Cuisine:category", {"category": ["Cuisine"]}),
        ("Inspector Phone:date,Authority Website:url,X:metres,Y:metres", {}),
        ("Inspector Email:email,Officer Tel:phone,Registered Agent Address:address", {}),
        ("E-Mail Behörde:email,保健所電話番号:phone,Local Authority Address:address", {}),
    ],
)
def test_values_overrule_a_header_and_the_listings_own_column_wins(columns, expected):
    assert chosen_headers(told(f"name:name,{columns}")) == {"name": ["name"], **expected}


@pytest.mark.parametrize(
    ("columns", "name", "branch"),
    [
        ("Business Name:legal,DBA:name", ["DBA", "Business Name"], None),
        ("Entity Name:legal,Trade Name:empty", ["Entity Name"], None),
        ("Owner Name:person,Contact:person,Who:name", ["Who"], None),
        ("Brand:brand,Store Name:name", ["Store Name"], None),
        ("Brand:brand,Store Name:branch", ["Brand"], ["Store Name"]),
        ("SiteName:branch,XY_NAME:brand", ["XY_NAME"], ["SiteName"]),
        ("Institution Name:brand,Branch Name:branch", ["Institution Name"], ["Branch Name"]),
        ("name:branch,tier_name:brand", ["name"], None),
        ("name:number,Affiliation:number,Firma:legal", ["Firma"], None),
    ],
)
def test_the_name_is_the_one_on_the_door(columns, name, branch):
    layout = told(f"{columns},City:city,Zip:postcode")
    found = chosen_headers(layout)
    assert (layout.preset, found["name"], found.get("branch")) == ("chains", name, branch)


def test_an_agents_details_are_the_rows_own_where_the_rows_are_agents():
    found = chosen_headers(told("Agent Business Name:name,Agent Phone:phone,Agent Address:address"))
    assert list(found) == ["name", "phone", "address"]


def test_the_legal_name_stands_in_row_by_row_and_takes_fixes(tmp_path):
    rows = "1,Ab LLC,Kiwi Cafe\n2,Moa Books Ltd,\n3,Tui Toys Inc, N/A \n4,Cd LLC,Weka Grill\n"
    read(save(tmp_path, "id,Legal Name,DBA\n" + rows))
    assert cells("name") == [("Kiwi Cafe",), ("Moa Books Ltd",), ("Tui Toys Inc",), ("Weka Grill",)]
    fixed = cells("name", ("1", "DBA", ""), ("2", "Legal Name", "Moa"), ("3", "DBA", "Tui"))
    assert fixed == [("Ab LLC",), ("Moa",), ("Tui",), ("Weka Grill",)]


def test_a_split_street_is_put_together_and_each_part_takes_fixes(tmp_path):
    header = "id,name,numeroVoie,typeVoie,libelleVoie,lat,lon\n"
    read(save(tmp_path, header + "1,A b,12.0,RUE,Haute,48.1,2.1\n2,C d,NA,AV,Basse,48.2,2.2\n"))
    assert cells("address") == [("12 RUE Haute",), ("AV Basse",)]
    fixed = cells("address, latitude", ("2", "numeroVoie", "7"), ("2", "lat", "47,5"))
    assert fixed[1] == ("7 AV Basse", 47.5)


WKB = struct.pack("<BIdd", 1, 1, -0.125, 51.5)


@pytest.mark.parametrize(
    ("columns", "note"),
    [
        ({"lat": "51.5", "lon": "-0.125"}, ""),
        ({"Breitengrad": "51,5", "Längengrad": "-0,125"}, ""),
        ({"lat": "51.5", "lon": "−0.125"}, ""),
        ({"lat": "５１．５", "lon": "－０．１２５"}, ""),
        ({"lat": "51.5", "lon": "(0.125)"}, ""),
        ({"Y": 51.5, "X": -0.125}, ""),
        ({"lat": "51°30'00\"N", "lon": "0°7'30\"W"}, ""),
        ({"lat": "-0.125", "lon": "51.5"}, "seem swapped"),
        ({"where": "POINT (-0.125 51.5)"}, ""),
        ({"where": "SRID=4326;POINT(-0.125 51.5)"}, ""),
        ({"where": "POINT (51.5 -0.125)"}, "latitude first"),
        ({"where": "POLYGON ((-0.25 51, 0 51, 0 52, -0.25 51))"}, ""),
        ({"Location": "(51.50, -0.125)"}, ""),
        ({"Location": "(-0.125, 51.50)"}, "longitude first"),
        ({"gps": "51,50; -0,125"}, ""),
        ({"gps": "51°30'00\"N 0°07'30\"W"}, ""),
        ({"geo": '{"type": "Point", "coordinates": [-0.125, 51.5]}'}, ""),
        ({"geo": '{"type":"Polygon","coordinates":[[[-0.25,51],[0,52],[0,51]]]}'}, ""),
        ({"geo": "{'longitude': '-0.125', 'latitude': '51.5'}"}, ""),
        ({"geometry": {"type": "Point", "coordinates": [-0.125, 51.5]}}, ""),
        ({"geom": WKB.hex()}, ""),
        ({"geometry": WKB}, ""),
        ({"Address": "1 High St\nLondon\n(51.50, -0.125)"}, ""),
        ({"Address": "1 High St", "Location 1": "1 High St\n(51.50, -0.125)"}, ""),
    ],
)
def test_coordinates_are_read_in_every_form(columns, note):
    frame = pd.DataFrame([{"name": name, **columns} for name in ("Kiwi Cafe", "Moa Books")])
    layout = read_frame(database(), frame, Config())
    assert cells("latitude, longitude") == [(51.5, -0.125)] * 2
    assert all("51.5" not in (address or "") for (address,) in cells("address"))
    assert [note in line for line in layout.notes[:-1] if "guess" not in line] == [True] * bool(
        note
    )


@pytest.mark.parametrize(
    "columns", [{"lat": 7792708.6, "lon": 604468.4}, {"g": "POINT (604468 7792708)"}]
)
def test_coordinates_that_are_not_degrees_are_named_and_not_used(columns):
    frame = pd.DataFrame([{"name": "Kiwi Cafe", **columns}])
    assert "degrees" in read_frame(database(), frame, Config()).notes[0]
    assert cells("latitude, longitude") == [(None, None)]
    forced = dict(
        zip(columns, ["latitude", "longitude"] if "lat" in columns else ["point"], strict=True)
    )
    read_frame(database(), frame, Config(columns=forced))
    assert cells("latitude, longitude") == [(None, None)]


def test_names_inside_objects_are_read_as_overture_wrote_them_in_2023(tmp_path):
    def names(name):
        return {"common": [{"value": name, "language": "local"}, {"value": "x", "language": "en"}]}

    wanted = ['Zoë\'s "Café"', "Moa, Books"]
    point = {"type": "Point", "coordinates": [5.18, 52.1]}
    features = [
        {"type": "Feature", "properties": {"names": names(n)}, "geometry": point} for n in wanted
    ]
    pq.write_table(pa.table({"names": [names(name) for name in wanted]}), tmp_path / "a.parquet")
    for path in (
        save(tmp_path, as_csv([["names"], *([str(names(name))] for name in wanted)])),
        tmp_path / "a.parquet",
        save(
            tmp_path, json.dumps({"type": "FeatureCollection", "features": features}), "a.geojson"
        ),
    ):
        assert chosen_headers(read(path)[0])["name"] == ["names"]
        assert cells("name") == [(name,) for name in wanted]
    assert cells("latitude, longitude") == [(52.1, 5.18)] * 2


def test_a_guess_says_so_and_names_the_runner_up_and_the_flag():
    note = told("What's it:name,Who:person").notes[0]
    assert (
        note
        == "A guess: \"What's it\" is the name. The runner-up is 'Who': --column Who=name takes it."
    )
    assert "guess" not in " ".join(told("name:name,Who:person,phone:phone").notes)


def test_the_choice_does_not_depend_on_row_order_or_the_month():
    kinds = [
        "code",
        "legal",
        "name",
        "street",
        "house",
        "city",
        "phone",
        "empty",
        "latitude",
        "longitude",
    ]
    headers = ["a", "Company", "b", "Road", "Nr", "c", "d", "Web page", "e", "f"]
    rows = listings(kinds, 2500)
    rows[-1][7] = "https://rare.example"

    def choice(found):
        return read_frame(database(), pd.DataFrame(found, columns=headers), Config())

    first = choice(rows)
    assert chosen_headers(first)["url"] == ["Web page"]
    assert choice(rows[::-1]) == choice(sorted(rows, key=lambda row: row[5])) == first
    assert choice(rows[500:] + listings(kinds, 700, seed=1)).columns == first.columns


def test_link_logs_a_name_that_no_header_gave_away(caplog):
    link(pd.DataFrame(listings(["name", "person"], 9), columns=["a", "b"]))
    assert "A guess: 'a' is the name. The runner-up is 'b'" in caplog.text


@pytest.mark.parametrize("header", ["affiliation", "raw_affiliation_string", "text"])
def test_a_lone_column_of_affiliations_means_people(header):
    texts = [f"Dept. of Botany, University of {town}, 12 High St, UK" for town in TOWNS]
    layout = read_frame(database(), pd.DataFrame({header: texts}), Config())
    assert (layout.preset, chosen_headers(layout)) == ("organisations", {"name": [header]})


def test_a_result_of_plain_words_or_of_nothing_casts_doubt_on_the_name(tmp_path):
    rows = [[brand, "Main Office", "ombra.example"] for (brand,) in listings(["brand"], 9)]
    path = save(tmp_path, as_csv([["Brand", "Label", "url"], *rows]))
    db = run(path, columns={"Label": "name"})
    sign, advice = doubts(db)
    assert "'Main Office'" in sign
    assert "--column Brand=name" in advice
    for grouped, expected in ((1, ["Hardly anything was grouped."]), (20, [])):
        db.execute(
            """CREATE OR REPLACE TABLE groups AS SELECT if(range <= $1, 'g', NULL) AS group_id,
            'Ombra' AS group_name FROM range(1000)""",
            [grouped],
        )
        assert doubts(db)[:1] == expected


def test_the_command_shows_the_choice_and_a_flag_outranks_the_configuration(tmp_path):
    rows = listings(["legal", "name", "city"], 9)
    path = save(tmp_path, as_csv([["Entity", "DBA Name", "a=b"], *rows]))
    config = save(tmp_path, "columns: {DBA Name: name}", "config.yaml")

    def columns(*options):
        return CliRunner().invoke(main, ["columns", str(path), *map(str, options)])

    assert json.loads(columns("--json").stdout) == {"name": ["DBA Name", "Entity"]}
    flags = ("--config", config, "--column", "entity=name", "--column", "a=b=city")
    assert json.loads(columns("--json", *flags).stdout) == {"name": ["Entity"], "city": ["a=b"]}
    assert ["Entity", "legal_name", *rows[0][0].split()] in map(
        str.split, columns().stdout.split("\n")
    )
    assert "is not HEADER=MEANING" in columns("--column", "Entity=nmae").stderr


def test_listings_without_a_place_are_said_to_count_each_row_as_a_site():
    def is_said(columns):
        return "each row counts as a site" in " ".join(describe_layout(told(columns)))

    assert is_said("name:name,city:city,phone:phone")
    assert not is_said("name:name,address:address")
    assert not is_said("name:name,lat:latitude,lng:longitude")
    assert not is_said("name:person,affiliation:legal")
