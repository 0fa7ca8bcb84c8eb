"""What each column means."""

from grouplink_core.config import Config, Meaning
from grouplink_core.layout import Column, Layout

KNOWN: dict[str, Meaning] = {
    "id": "id", "name": "name", "affiliation": "name", "phone": "phone", "url": "url",
    "website": "url", "email": "email", "email_domain": "email", "fax": "fax", "address": "address",
    "category": "category", "location": "location", "country": "country",
}  # fmt: skip


def detect(headers: list[str], config: Config) -> Layout:
    columns = [
        Column(name=h, stored=f"c{i}", meaning=config.columns.get(h, KNOWN.get(h.lower(), "none")))
        for i, h in enumerate(headers)
    ]
    preset = config.preset or ("organisations" if "affiliation" in headers else "chains")
    return Layout(preset=preset, columns=tuple(columns))


def describe_layout(layout: Layout) -> list[str]:
    return [f"{c.meaning}: {c.name}" for c in layout.columns]
