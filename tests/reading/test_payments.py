"""Telling payments from shops and people, and the payee from the buyer."""

import pytest

from grouplink_core.columns import chosen_headers, describe_layout
from tests.reading.made_up import told
from tests.reading.support import as_csv, run, save


@pytest.mark.parametrize(
    ("columns", "name"),
    [
        ("Body Name:legal,Date:date,Supplier Name:name,Amount:amount,Purpose:bought", 2),
        ("Organisation Name:legal,Beneficiary:name,Category:category,Net:amount", 1),
        ("Department:buyer,Description:bought,Vendor:name,Vendor Type:category,Total:amount", 2),
        ("Name:person,Merchant:name,Posted:date,Amount:amount", 1),
        ("Nome Órgão:legal,Nome Favorecido:name,Valor:amount", 1),
        ("Acheteur:legal,Fournisseur:name,Objet:bought,Montant:amount", 1),
        ("Buchungstag:date,Verwendungszweck:bought,Zahlungsempfänger:name,Betrag:amount", 2),
        ("Заказчик:legal,Наименование поставщика:name,Сумма:amount", 1),
        ("府省庁:buyer,事業名:bought,支出先名:name,金額:amount", 2),
        ("Date:date,Description:name,Category:category,Debit:amount", 1),
        ("Naam:holder,Datum:date,Omschrijving:name,Bedrag:amount", 2),
        ("a:date,b:amount,c:name", 2),
        ("employer:legal", 0),
        ("name:name", 0),
    ],
)
def test_payments_and_bare_names_are_companies_and_only_the_payee_is_used(columns, name):
    layout = told(columns)
    assert describe_layout(layout)[0].endswith("grouped into companies.")
    assert chosen_headers(layout) == {"name": [columns.split(",")[name].split(":")[0]]}


@pytest.mark.parametrize(
    ("columns", "preset"),
    [
        ("Merchant:name,City:city,State:region", "companies"),
        ("Merchant:name,Address:address,City:city", "chains"),
        ("Vendor Name:name,Latitude:latitude,Longitude:longitude", "chains"),
        ("Provider Name:name,Address:address,Date:date,Total Amount of Fines:amount", "chains"),
        ("name:name,City:city,Date:date", "chains"),
        ("Store Name:name", "chains"),
        ("name:person,employer:legal", "organisations"),
        ("affiliation:legal", "organisations"),
    ],
)
def test_shops_and_people_are_no_payments(columns, preset):
    assert told(columns).preset == preset


def test_the_payees_address_and_phone_are_used_and_the_buyers_are_not():
    layout = told("Buyer Address:address,Buyer Phone:phone,Supplier:name,Street:address,Tel:phone")
    assert chosen_headers(layout) == {"name": ["Supplier"], "address": ["Street"], "phone": ["Tel"]}


def test_a_company_id_is_only_ever_marked():
    columns = "Supplier:name,VAT number:code"
    assert "company_id" not in chosen_headers(told(columns))
    marked = told(columns, columns={"VAT number": "company_id"})
    assert chosen_headers(marked)["company_id"] == ["VAT number"]


def test_payments_are_copies_by_their_name_and_not_by_their_address(tmp_path):
    rows = [["Kelso Timber Ltd", f"{4 + n // 2} Mill Lane", f"{n}.50"] for n in range(4)]
    file = save(tmp_path, as_csv([["Supplier", "Address", "Amount"], *rows]))
    assert len(run(file).execute("FROM copies").fetchall()) == 3
    assert len(run(file, preset="chains").execute("FROM copies").fetchall()) == 2
