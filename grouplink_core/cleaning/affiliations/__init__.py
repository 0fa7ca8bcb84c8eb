"""Taking a line of free text apart into unit, organisation, street, town and country."""

from grouplink_core.cleaning.affiliations.lines import clean_affiliations

__all__ = ["clean_affiliations"]
