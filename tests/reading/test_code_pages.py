"""A file in a legacy code page is read rightly, and the summary shows a word of it."""

import pytest

from tests.reading.support import read, records, refusal, save

NAMES = [
    ("cp1250", "Győri Pékség,Hűtő Szerviz,Erdő Étterem"),
    ("cp1250", "Żabka Łódź,Piekarnia Słoneczna,Księgarnia Świat Książki"),
    ("cp1250", "Pekařství Dvořák,Lékárna Plzeň,Řeznictví Černý"),
    ("cp1250", "Pekara Petrović,Mesnica Kovač,Cvjećarna Đurđa"),
    ("cp1250", "Brutăria Braşov,Farmacia Sănătate,Cofetăria Piaţa"),
    ("cp1254", "Kadıköy Fırını,Yıldız Şarküteri,Doğan Eczanesi"),
    ("cp1254", "İNCİ KUAFÖR,ŞAHİN GIDA,DOĞU MARKET"),
    ("cp1257", "Šiaulių kepykla,Gėlių parduotuvė,Klaipėdos vaistinė"),
    ("cp1257", "Rīgas maiznīca,Ziedu veikals Bērziņš,Grāmatnīca Jūrmalā"),
    ("cp1251", "Аптека Здоровье,Пекарня на Садовой,Книжный мир"),
    ("cp1251", "ООО ЦВЕТЫ,ПЕКАРНЯ САДОВАЯ"),
    ("cp1253", "Φούρνος Νίκος,Φαρμακείο Αθηνά,ΚΑΦΕ ΚΕΝΤΡΙΚΟΝ"),
    ("cp1255", "מאפיית הגליל,בית קפה שלום,ספרים ועוד"),
    ("cp1256", "مخبز النور,صيدلية الشفاء,مطعم السلام"),
    ("cp874", "ร้านกาแฟบ้านสวน,ร้านขายยาดี"),
    ("cp932", "さくら薬局,ベーカリー山田,ｺﾝﾋﾞﾆ田中"),
    ("gbk", "阳光药店,东风面包房,新华路书店"),
    ("cp949", "한빛약국,서울빵집,행복한 서점,바다식당 강남점"),
    ("cp950", "陽光藥局,東風麵包店,中山路書店"),
    ("iso8859-2", "Piekarnia Śląska,Księgarnia Książę,Kwiaciarnia Źródło"),
    ("cp866", "Аптека Здоровье,Пекарня на Садовой,Книжный мир"),
    ("euc_jp", "さくら薬局,ベーカリー山田,中野スポーツ"),
    ("cp1252", "Kiwi Cafe,£5 Store,Moa Books"),
    ("cp1252", "Café Kiwi"),
    ("cp1252", "Joe’s Diner,Kiwi® Cafe – North"),
    ("cp1252", "Crème de la Crème"),
    ("cp1252", "Jørgens Bageri,Blåbær Café"),
    ("cp1252", "Padaria São João,Soluções Rápidas,Loja nº 2"),
    ("cp1252", "Bakarí Hafnarfjörður,Þvottahús Þórs,Búðin við höfnina"),
    ("cp1252", "Bäckerei Süß,Peña España,Caffè Niccolò,Søstrene,Pão Quente,Bánh Mì,Château"),
]


@pytest.mark.parametrize(("encoding", "names"), NAMES, ids=[page for page, _ in NAMES])
def test_a_few_names_tell_the_code_page(tmp_path, encoding, names):
    path = save(tmp_path, "\n".join(["name", *names.split(",")]).encode(encoding))
    assert [record["name"] for record in records(path)] == names.split(",")


def test_a_guess_is_shown_with_a_word_and_can_be_overruled(tmp_path):
    path = save(tmp_path, "id,name\n1,Shop\n2,Café Müller\n".encode("cp1252"))
    assert "read as cp1252, which gives 'Café'" in read(path)[0].notes[0]
    path = save(tmp_path, "id,name\n1,Shop\n2,Café Müller\n".encode("cp850"))
    assert records(path, input={"encoding": "IBM850"})[1]["name"] == "Café Müller"


def test_a_byte_that_the_page_lacks_is_refused_with_its_line(tmp_path):
    names = [f"Café {a}{b}{c}é" for a in "bcdfgh" for b in "aeiou" for c in "bcdfg"] * 2
    many = [f"{name}{end}" for name in names for end in "lmnprstv"]
    many[0] = "Crêperie à la Crème"
    content = "\n".join(["name", *many, ""]).encode("cp1252") + b"Caf\x81"
    assert f"line {len(many) + 2:,} is not cp1252" in refusal(save(tmp_path, content))
