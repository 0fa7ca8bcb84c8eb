from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
EXAMPLE, EXAMPLE_TRUTH = CASES / "paper_example.csv", CASES / "paper_example.truth.csv"


def groups(grouping):
    """The groups of two or more records, sorted."""
    members = {}
    for record, label in grouping.items():
        members.setdefault(label, []).append(record)
    return sorted(sorted(group) for group in members.values() if len(group) > 1)
