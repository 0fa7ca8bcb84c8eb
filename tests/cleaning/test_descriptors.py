import pytest

from tests.cleaning.support import cleaned, field

SHOPS = ["Moa Deli", "Quillon Books", "Larkspur Tea", "Tarn Cycles"]
PLAIN = [shop.lower() for shop in SHOPS]


def names(written, preset="companies"):
    return field(cleaned({"name": written}, preset=preset), "name")


@pytest.mark.parametrize("preset", ["chains", "companies"])
def test_listed_fronts_and_references_go_in_the_smallest_input(preset):
    written = [
        "SQ *MOA DELI", "PAYPAL *MOA DELI 4029357733 CA", "Zettle_*Moa Deli",
        "INTUIT *IN *MOA DELI",
        "AplPay MOA DELI", "Kestrel Wallet: Moa Deli", "CARD PAYMENT TO MOA DELI 12-03-2024",
        "CHECKCARD 0412 TST* MOA DELI", "2024-03-12 MOA DELI", "CB 12/03 MOA DELI",
        "MOA DELI 800-555-0147 WA", "MOA DELI00090280U", "MOA DELI MH2Z10QQ2",
    ]  # fmt: skip
    assert set(names(written, preset)) == {"moa deli"}


@pytest.mark.parametrize(
    "front", ["1{}.08 ", "0{}/21 ", "1{}MAR ", "QX-SLIP471{} ", "KESTREL*", "Kestrel Cash: "]
)
def test_a_front_before_names_that_also_stand_alone_is_dropped(front):
    written = [front.format(n + 1) + shop for n, shop in enumerate(SHOPS)]
    assert names(written + SHOPS * 2) == PLAIN * 3


def test_a_processor_goes_where_the_export_has_dropped_its_star():
    sold = ["PAYPAL  MOA DELI", "paypal moa deli", "SumUp  Moa Deli", "SQ  SQ  MOA DELI"]
    assert names(sold) == ["moa deli"] * 4
    own = ["PayPal Inc", "PayPal", "PayPal Europe", "SQ Design"]
    assert names(own) == ["paypal", "paypal", "paypal europe", "sq design"]


def test_a_company_comes_before_codes_and_products():
    written = [
        "VELO*RIDE", "VELO *PASS", "KUMA*RIDE", "KUMA*PASS", "ZIP*0045A9A206", "ZIP*X874A149",
        "MOA.CO.UK*MH26G9VX1", "NBX*TARN CYCLES", "PAYPAL *4029357733",
    ]  # fmt: skip
    companies = ["velo", "velo", "kuma", "kuma", "zip", "zip", "moa", "tarn cycles", "paypal"]
    assert names(written) == companies


def test_names_that_only_look_like_descriptors_stay():
    written = {
        "Moa*Mart": "moa mart",
        "POS Supplies": "pos supplies",
        "10/10 Optics": "10 10 optics",
        "Quillon: Leeds": "quillon leeds",
        "Quillon: York": "quillon york",
        **{f"KUMA100{n} LEEDS": f"kuma100{n} leeds" for n in range(4)},
        **{f"076123{n} B.C. LTD": f"076123{n} bc" for n in range(4)},
    }
    assert names(list(written)) == list(written.values())


def test_an_affiliation_is_no_descriptor():
    assert names(["Card Payment Institute"], "organisations") == ["card payment institute"]


def test_a_fix_may_bring_the_only_descriptor():
    db = cleaned({"name": ["Kiwi Cafe", "Moa"]}, [("set", "r1", "name", "SQ *Moa Deli")])
    assert field(db, "name") == ["kiwi cafe", "moa deli"]
