"""Driving the report in a browser, as a reviewer does."""

import pandas as pd

from grouplink_core.review import write_report


def watched(page):
    """The list that gets any console error, dialog or request beyond the page's own file."""
    faults = []
    page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
    page.on("pageerror", lambda error: faults.append(str(error.stack)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url.endswith("/report.html") or faults.append(r.url))
    return faults


def report_of(folder, **options):
    write_report(folder, folder / "report.html", snapshot="march", **options)
    return (folder / "report.html").as_uri()


def press(within, label):
    within.get_by_role("button", name=label, exact=True).click()


def download(page, path, label="Download fixes"):
    with page.expect_download() as started:
        press(page, label)
    started.value.save_as(path)
    return path


def follow(link):
    """Click, and wait until another view has taken this one's place."""
    view = link.page.locator("#view > div").element_handle()
    link.click()
    view.wait_for_element_state("hidden")


def visit(page, section):
    follow(page.locator(f"nav a[href='#{section}']"))


def tick(page, label):
    page.locator("#view").get_by_role("checkbox", name=label).first.check()


def search(page, query):
    """The rows of the sites that are found."""
    page.get_by_role("searchbox").fill(query)
    return page.locator("#view .card").last.locator("tbody tr")


def tick_sites(page, *ids):
    for record_id in ids:
        search(page, record_id).first.get_by_role("checkbox").check()


def tick_group(page, query):
    search(page, query)
    page.locator("#view .card").first.locator("tbody").get_by_role("checkbox").first.check()


def name_it(page, name, button="Rename"):
    press(page.locator("#tray"), button)
    page.get_by_role("textbox", name="New name").fill(name)
    page.keyboard.press("Enter")


def shown_groups(page):
    """Each of the page's groups as its name, its rows, and the ids of its sites on the page."""
    script = "[...groups.values()].map((one) => [one.name, one.rows, idsOf([...one.members])])"
    return sorted((name, rows, sorted(ids)) for name, rows, ids in page.evaluate(script))


def linked_groups(output, page):
    """The same of an output."""
    on_page = set(page.evaluate("[...records.keys()]"))
    return sorted(
        (rows.group_name.iloc[0], len(rows), sorted(on_page.intersection(rows.record_id)))
        for _, rows in output.groupby("group_id")
    )


def output_of(folder):
    return pd.read_parquet(folder / "groups.parquet")
